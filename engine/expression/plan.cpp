#include "engine/expression/plan.hpp"

#include <algorithm>

#include "engine/expression/passes.hpp"

namespace rankwise::detail::expression {
namespace {

Plan statistic_plan(const Statistic& statistic, const Coding& coding, LaneWidth narrowest) {
  if (statistic.is_real)
    return {.in_vectors = static_cast<bool>(statistic.of_tile), .column = LaneWidth::eight};
  const auto largest = std::max<std::int64_t>({coding.largest, statistic.largest_working_value, 0});
  const LaneWidth needed = std::max(narrowest, width_for(largest));
  if (!statistic.of_tile || needed > statistic.widest_lanes) return {.column = narrowest};
  return {.in_vectors = true, .column = needed};
}

LaneWidth column_width(const Program::Graph& graph, const Node& node) {
  const LaneWidth narrowest = width_for(node.bounds.spread());
  if (node.operation != Operation::statistic) return narrowest;
  return statistic_plan(graph.statistic_of(node), graph.family().coding, narrowest).column;
}

}  // namespace

Plan plan_of(const Program::Graph& graph, const Node& node) {
  const LaneWidth narrowest = width_for(node.bounds.spread());
  if (node.operation == Operation::statistic) {
    return statistic_plan(graph.statistic_of(node), graph.family().coding, narrowest);
  }
  Plan plan = {.in_vectors = !node.may_fail && !is_function(node.operation),
               .column = narrowest,
               .working = narrowest};
  if (!has_right(node.operation)) return plan;

  if (node.operation == Operation::if_any) plan.in_vectors = true;
  const Node& left = graph.nodes()[node.left];
  const Node& right = graph.nodes()[node.right];
  const Bounds operands = left.bounds.hull(right.bounds);
  if (is_division(node.operation)) {
    const bool low_bits = node.operation == Operation::remainder && right.is_constant() &&
                          is_power_of_two({.constant = right.bounds.least});
    if (low_bits) return plan;
    plan.working = LaneWidth::four;
    plan.in_vectors =
        -kLargestVectorDivision <= operands.least && operands.most <= kLargestVectorDivision;
  } else if (is_comparison(node.operation) || node.operation == Operation::minimum ||
             node.operation == Operation::maximum) {
    // An operand that is wider than it need be is cheaper to use than to narrow.
    plan.working = std::max(
        {width_for(operands.spread()), column_width(graph, left), column_width(graph, right)});
    plan.least = operands.least;
  }
  return plan;
}

}  // namespace rankwise::detail::expression
