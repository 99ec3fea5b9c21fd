#include "engine/prune/prefix_evaluator.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace rankwise::detail {

using expression::Operation;

Reckoning reckon(const expression::Node& node, const Reckoning& left, const Reckoning& right) {
  if (!is_connective(node.operation)) {
    const auto [values, may_fail] = outcomes(node.operation, left.values, right.values);
    return {.values = values, .may_fail = may_fail || left.may_fail || right.may_fail};
  }
  const Bounds decided{node.otherwise, node.otherwise};
  const std::int64_t deciding = deciding_value(node.operation);
  if (left.values == Bounds{deciding, deciding})
    return {.values = decided, .may_fail = left.may_fail};
  return {.values = left.values.contains(deciding) ? right.values.hull(decided) : right.values,
          .may_fail = left.may_fail || right.may_fail};
}

PrefixEvaluator::PrefixEvaluator(const Program& program, const Prefixes& prefixes,
                                 const Pruning& pruning)
    : family_(program.family()), prefixes_(prefixes), length_(family_.length), marks_{0} {
  const Program::Graph& graph = program.graph();
  std::vector<Program::Id> roots = pruning.bounded;
  if (pruning.objective) roots.push_back(pruning.objective->id);
  std::vector<Index> cell_of(graph.nodes().size());
  add_cells(graph, roots, cell_of);
  std::ranges::sort(numbers_, {}, &Number::index);

  const Index zero = add_cell({.node = {}, .reckoning = {}});
  filter_ = add_cell({.node = {.bounds = {1, 1}}, .reckoning = {}});
  for (const Program::Id term : pruning.bounded) {
    Index flag = cell_of[term];
    if (!graph.nodes()[term].is_flag()) {
      flag = add_cell({.node = {.operation = Operation::not_equal,
                                .left = flag,
                                .right = zero,
                                .bounds = {0, 1}},
                       .reckoning = {}});
    }
    filter_ = add_cell(
        {.node = {.operation = Operation::both, .left = filter_, .right = flag, .bounds = {0, 1}},
         .reckoning = {}});
  }
  if (pruning.objective) {
    objective_ = cell_of[pruning.objective->id];
    is_least_ = pruning.objective->is_least;
  }
  stale_.resize(cells_.size() / 64 + 1);
}

// Operands have lower numbers than their users, in the graph and here.
void PrefixEvaluator::add_cells(const Program::Graph& graph, const std::vector<Program::Id>& roots,
                                std::vector<Index>& cell_of) {
  const std::vector<expression::Node>& nodes = graph.nodes();
  std::vector<bool> needed(nodes.size());
  for (const Program::Id root : roots) needed[root] = true;
  for (Program::Id id = nodes.size(); id-- > 0;) {
    if (!needed[id]) continue;
    if (has_left(nodes[id].operation)) needed[nodes[id].left] = true;
    if (has_right(nodes[id].operation)) needed[nodes[id].right] = true;
    if (nodes[id].operation != Operation::all_different) continue;
    for (const auto& [guard, value] : graph.terms_of(nodes[id]))
      needed[guard] = needed[value] = true;
  }
  for (Program::Id id = 0; id < nodes.size(); ++id) {
    if (!needed[id]) continue;
    const expression::Node& node = nodes[id];
    Cell cell{.node = node, .reckoning = {}};
    cell.node.left = cell_of[node.left];
    cell.node.right = cell_of[node.right];
    if (node.operation == Operation::all_different) {
      for (const auto& [guard, value] : graph.terms_of(node))
        cell.terms.emplace_back(cell_of[guard], cell_of[value]);
    }
    const Index added = cell_of[id] = add_cell(std::move(cell));
    if (node.operation == Operation::length) lengths_.push_back(added);
    if (node.operation == Operation::number && nodes[node.left].is_constant()) {
      numbers_.push_back({.cell = added, .index = nodes[node.left].bounds.least});
    } else if (node.operation == Operation::number) {
      indirect_numbers_.push_back(added);
    } else if (node.operation == Operation::statistic) {
      const Statistic& statistic = graph.statistic_of(node);
      if (statistic.on_prefixes)
        statistics_.push_back(
            {.cell = added, .statistic = &statistic, .bounds = statistic.on_prefixes()});
    }
  }
}

PrefixEvaluator::Index PrefixEvaluator::add_cell(Cell cell) {
  const auto index = static_cast<Index>(cells_.size());
  if (has_left(cell.node.operation)) cells_[cell.node.left].users.push_back(index);
  if (has_right(cell.node.operation)) cells_[cell.node.right].users.push_back(index);
  for (const auto& [guard, value] : cell.terms) {
    cells_[guard].users.push_back(index);
    cells_[value].users.push_back(index);
  }
  cell.reckoning = compute(cell);
  cells_.push_back(std::move(cell));
  return index;
}

Bounds PrefixEvaluator::number_at(std::int64_t index) const {
  if (index < 1 || index > length_.most) return {0, 0};
  const std::int64_t known = std::ssize(prefix_.front);
  if (index <= known) return {prefix_.front[index - 1], prefix_.front[index - 1]};
  if (const std::int64_t in_back = index - 1 - (length_.most - std::ssize(prefix_.back));
      in_back >= 0) {
    return {prefix_.back[in_back], prefix_.back[in_back]};
  }
  Bounds values = family_.numbers;
  if (prefixes_.trend == Prefixes::Trend::increasing) {
    values.least = known == 0 ? values.least + index - 1 : prefix_.front.back() + index - known;
    values.most -= std::max<std::int64_t>(0, length_.least - index);
  } else if (prefixes_.trend == Prefixes::Trend::not_increasing && known > 0) {
    values.most = prefix_.front.back();
  }
  if (values.least > values.most) return {0, 0};
  return index > length_.least ? values.hull({0, 0}) : values;
}

Reckoning PrefixEvaluator::all_different(const Cell& cell) {
  Reckoning result{.values = {1, 1}};
  decided_.clear();
  for (const auto& [guard_cell, value_cell] : cell.terms) {
    const Reckoning& guard = cells_[guard_cell].reckoning;
    const Reckoning& value = cells_[value_cell].reckoning;
    result.may_fail =
        result.may_fail || guard.may_fail || (guard.values.most == 1 && value.may_fail);
    if (guard.values.least == 1 && value.values.spread() == 0) {
      decided_.push_back(value.values.least);
    } else if (guard.values.most == 1) {
      result.values.least = 0;
    }
  }
  std::ranges::sort(decided_);
  if (std::ranges::adjacent_find(decided_) != decided_.end()) result.values = {0, 0};
  return result;
}

Reckoning PrefixEvaluator::compute(const Cell& cell) {
  const expression::Node& node = cell.node;
  if (has_right(node.operation))
    return reckon(node, cells_[node.left].reckoning, cells_[node.right].reckoning);
  if (node.operation == Operation::all_different) return all_different(cell);
  if (node.operation == Operation::element)
    return {.values = node.bounds, .may_fail = cells_[node.left].reckoning.may_fail};
  if (node.operation != Operation::number) return {.values = node.bounds};
  const Reckoning& index = cells_[node.left].reckoning;
  return {.values = index.values.spread() == 0 ? number_at(index.values.least) : node.bounds,
          .may_fail = index.may_fail};
}

void PrefixEvaluator::set(Index cell, const Reckoning& reckoning) {
  Cell& changed = cells_[cell];
  if (changed.reckoning == reckoning) return;
  trail_.emplace_back(cell, std::exchange(changed.reckoning, reckoning));
  for (const Index user : changed.users) stale_[user / 64] |= std::uint64_t{1} << user % 64;
}

// Below a dead end nothing is true or false, and any bounds will do.
void PrefixEvaluator::narrow(Index cell, Bounds values) {
  const Bounds known = cells_[cell].reckoning.values;
  const std::int64_t least = std::clamp(values.least, known.least, known.most);
  set(cell, {.values = {least, std::clamp(values.most, least, known.most)}});
}

void PrefixEvaluator::propagate() {
  for (std::size_t word = 0; word < stale_.size(); ++word) {
    while (stale_[word] != 0) {
      const auto cell = static_cast<Index>(64 * word + std::countr_zero(stale_[word]));
      stale_[word] &= stale_[word] - 1;
      set(cell, compute(cells_[cell]));
    }
  }
}

void PrefixEvaluator::undo_to(std::size_t mark) {
  for (; trail_.size() > mark; trail_.pop_back())
    cells_[trail_.back().first].reckoning = trail_.back().second;
}

void PrefixEvaluator::enter(const Prefix& prefix) {
  const std::size_t depth = prefix.path.size();
  undo_to(marks_[depth]);
  prefix_ = prefix;
  const std::int64_t known = std::ssize(prefix.front);
  length_ = prefix.is_whole ? Bounds{known, known} : prefix.length.value_or(family_.length);
  length_.least = std::max(length_.least, known + (prefixes_.appends && !prefix.is_whole ? 1 : 0));
  length_.most = std::max(length_.most, length_.least);

  for (const Index cell : lengths_) narrow(cell, length_);
  // Without a trend, appending a number changes nothing about the others.
  const bool only_last = prefixes_.appends && depth > 0 && family_.length.spread() == 0 &&
                         prefixes_.trend < Prefixes::Trend::increasing;
  for (auto number = prefixes_.appends
                         ? std::ranges::lower_bound(numbers_, known, {}, &Number::index)
                         : numbers_.begin();
       number != numbers_.end() && (!only_last || number->index == known); ++number) {
    narrow(number->cell, number_at(number->index));
  }
  for (const Index cell : indirect_numbers_) stale_[cell / 64] |= std::uint64_t{1} << cell % 64;
  for (const Asked& asked : statistics_) narrow(asked.cell, asked.bounds(prefix));
  propagate();
  if (marks_.size() == depth + 1) marks_.push_back(0);
  marks_[depth + 1] = trail_.size();
}

std::int64_t PrefixEvaluator::best_key() const {
  const Reckoning& objective = cells_[objective_].reckoning;
  if (filter().may_fail || objective.may_fail) return Bounds::any().least;
  return is_least_ ? objective.values.least : ~objective.values.most;
}

Bounds PrefixEvaluator::limits_of(std::string_view statistic) {
  const auto asked = std::ranges::find_if(
      statistics_, [&](const Asked& each) { return each.statistic->name == statistic; });
  if (asked == statistics_.end()) return Bounds::any();
  const auto rules_out = [&](Bounds values) {
    narrow(asked->cell, values);
    propagate();
    const bool is_out = is_false();
    undo_to(0);
    return is_out;
  };
  // Takes ever shorter stretches off each end.
  Bounds limits = cells_[asked->cell].reckoning.values;
  for (std::int64_t stretch = std::int64_t{1} << 62; stretch > 0; stretch /= 2) {
    const auto fits = [&] { return limits.spread() >= static_cast<std::uint64_t>(stretch); };
    if (fits() && rules_out({limits.most - stretch + 1, limits.most})) limits.most -= stretch;
    if (fits() && rules_out({limits.least, limits.least + stretch - 1})) limits.least += stretch;
  }
  return limits;
}

}  // namespace rankwise::detail
