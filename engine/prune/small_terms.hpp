#pragma once

// Evaluates the terms that read one or two numbers, from which the masks are tabulated.

#include <utility>

#include "engine/prune/prefix_evaluator.hpp"

namespace rankwise::detail {

// For a Pruning::Pair or Single.
struct TwoNumbers {
  std::size_t later;
  Bounds later_value;
  Bounds earlier_value;
  Bounds length;
};

inline Bounds reckon_small(const Program::Graph& graph, Program::Id id, const TwoNumbers& given) {
  using expression::Operation;
  const expression::Node& node = graph.nodes()[id];
  if (node.is_constant()) return node.bounds;
  if (node.operation == Operation::length) return given.length;
  if (node.operation == Operation::number) {
    return std::cmp_equal(graph.nodes()[node.left].bounds.least, given.later) ? given.later_value
                                                                              : given.earlier_value;
  }
  return reckon(node, {.values = reckon_small(graph, node.left, given)},
                {.values = reckon_small(graph, node.right, given)})
      .values;
}

inline std::int64_t value_of(const Program::Graph& graph, const Pruning::Single& single,
                             std::int64_t number) {
  return reckon_small(graph, single.id,
                      {.later = single.index,
                       .later_value = {number, number},
                       .earlier_value = {},
                       .length = graph.family().length})
      .least;
}

}  // namespace rankwise::detail
