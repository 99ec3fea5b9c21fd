#include "engine/expression/calculator.hpp"

#include <algorithm>
#include "engine/expression/functions.hpp"

namespace rankwise::detail::expression {
namespace {

[[noreturn]] void fail_in_lane(const Node& node, Lane lane, std::int64_t right) {
  try {
    node.fail_with_right(right);
  } catch (const Error& error) {
    throw LaneFailure{lane, error.what()};
  }
}

}  // namespace

Calculator::Calculator(const Program::Graph& graph)
    : graph_(graph), nodes_(graph.nodes()), columns_(nodes_.size()) {
  plans_.reserve(nodes_.size());
  for (const Node& node : nodes_) plans_.push_back(plan_of(graph, node));
}

Column& Calculator::storage(Id id) {
  std::unique_ptr<Column>& column = columns_[id];
  if (!column) {
    column = std::make_unique<Column>(nodes_[id].bounds, plans_[id].column);
    if (nodes_[id].is_constant()) column->fill(kTileLanes, nodes_[id].bounds.least);
  }
  return *column;
}

LaneMemory& Calculator::spare(std::size_t slot) {
  LaneMemory& memory = resized_[slot];
  if (memory.bytes() == 0) memory = LaneMemory(kTileLanes * sizeof(std::int64_t));
  return memory;
}

Operand Calculator::operand(Id id, LaneWidth width, std::size_t slot) {
  const Node& node = nodes_[id];
  if (node.is_constant()) return {.constant = node.bounds.least};
  const Column& column = storage(id);
  if (column.width() == width) return {column.lanes<void>()};
  passes_.resize(column.lanes<void>(), column.width(), width, node.bounds.least, size_,
                 spare(slot).as<void>());
  return {spare(slot).as<void>()};
}

void Calculator::calculate(Id id) {
  const Node& node = nodes_[id];
  const Plan& plan = plans_[id];
  const Pass pass = {node.operation,
                     plan.working,
                     operand(node.left, plan.working, 0),
                     operand(node.right, plan.working, 1),
                     plan.least,
                     node.otherwise};
  void* const out = storage(id).lanes<void>();
  if (is_comparison(node.operation) || plan.working == plan.column) {
    passes_.binary(pass, size_, out);
  } else {
    passes_.binary(pass, size_, spare(2).as<void>());
    passes_.resize(spare(2).as<void>(), plan.working, plan.column, node.bounds.least, size_, out);
  }
}

void Calculator::calculate_checked(Id id, const Selection& wanted) {
  const Node& node = nodes_[id];
  if (gives_real(node.operation) && plans_[id].column == LaneWidth::eight) {
    calculate_reals(id, list_(wanted));
    return;
  }
  const Column& left = storage(node.left);
  const Column& right = storage(node.right);
  const LaneList lanes = list_(wanted);
  fill_lanes(storage(id), lanes,
             [&](std::size_t i) { return node.value(left.get(lanes[i]), right.get(lanes[i])); });
}

void Calculator::calculate_reals(Id id, LaneList lanes) {
  const Node& node = nodes_[id];
  const Operand left = operand(node.left, LaneWidth::eight, 0);
  const Operand right = operand(node.right, LaneWidth::eight, 1);
  const auto at = [](const Operand& source, Lane lane) {
    return source.lanes != nullptr ? static_cast<const std::int64_t*>(source.lanes)[lane]
                                   : source.constant;
  };
  auto* const out = storage(id).lanes<std::int64_t>();
  with_real_function(node.operation, [&](auto function) {
    for (const Lane lane : lanes) {
      out[lane] = real_key(function(at(left, lane), at(right, lane)));
      if (!kFiniteReals.contains(out[lane])) fail_in_lane(node, lane, at(right, lane));
    }
  });
}

const std::uint8_t* Calculator::nonzero(Id id) {
  const LaneWidth width =
      std::max(plans_[id].column, width_for(nodes_[id].bounds.hull({}).spread()));
  passes_.binary({Operation::not_equal, width, operand(id, width, 0), {}}, size_,
                 spare(2).as<void>());
  return spare(2).as<std::uint8_t>();
}

// Narrow values are bits of a mask in each lane, 32 of them at a time. Wide ones are sorted.
bool Calculator::all_different(Id id, const Selection& wanted) {
  constexpr std::uint64_t kMaskBits = 32;
  constexpr std::uint64_t kMostMasks = 16;
  const Program::Graph::Terms& terms = graph_.terms_of(nodes_[id]);
  Bounds range = nodes_[terms.front().value].bounds;
  for (const auto& [guard, value] : terms) range = range.hull(nodes_[value].bounds);
  if (range.spread() >= kMaskBits * kMostMasks) {
    sort_terms(id, list_(wanted));
    return false;
  }
  auto* const seen = spare(1).as<std::uint32_t>();
  auto* const twice = spare(2).as<std::uint32_t>();
  std::fill_n(twice, round_up(size_, kWidestVector), 0);
  for (std::uint64_t skipped = 0; skipped <= range.spread(); skipped += kMaskBits) {
    std::fill_n(seen, round_up(size_, kWidestVector), 0);
    for (const auto& [guard, value] : terms) {
      passes_.mark(operand(value, LaneWidth::four, 0),
                   nodes_[guard].is_constant() ? nullptr : storage(guard).lanes<std::uint8_t>(),
                   range.least + static_cast<std::int64_t>(skipped), size_, seen, twice);
    }
  }
  passes_.binary({Operation::equal, LaneWidth::four, {twice}, {}}, size_,
                 storage(id).lanes<void>());
  return true;
}

void Calculator::sort_terms(Id id, LaneList lanes) {
  std::vector<std::int64_t> values;
  fill_lanes(storage(id), lanes, [&](std::size_t i) {
    values.clear();
    for (const auto& [guard, value] : graph_.terms_of(nodes_[id])) {
      if (storage(guard).get(lanes[i]) != 0) values.push_back(storage(value).get(lanes[i]));
    }
    std::ranges::sort(values);
    return std::ranges::adjacent_find(values) == values.end();
  });
}

}  // namespace rankwise::detail::expression
