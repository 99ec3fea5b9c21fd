#include "engine/merge/sum_condition.hpp"

#include <algorithm>

#include "engine/prune/prefix_evaluator.hpp"
#include "kernels/model/machine.hpp"

namespace rankwise::detail {
namespace {

// A maximum adds nothing until the end, and keeps its value in its own state. This only guesses
// which kind a fold is, from a few paths, and decides no answer.
bool adds_along_the_way(const MachineType& type, const FoldMaker& make_fold) {
  const std::unique_ptr<Machine> machine = type.make();
  const std::unique_ptr<PathFold> fold = make_fold();
  for (std::size_t trial = 1; trial <= 4; ++trial) {
    KeyBuffer state;
    KeyBuffer own;
    machine->start(state);
    fold->start(own);
    Moves moves;
    for (std::size_t depth = 0;; ++depth, moves.clear()) {
      machine->expand(depth, state.view(), moves);
      if (moves.size() == 0) break;
      const std::size_t taken = (depth / trial + trial) % moves.size();
      KeyBuffer next;
      if (fold->step({depth, state.view(), moves.symbol(taken), moves.target(taken)}, own.view(),
                     next) != 0)
        return true;
      own = std::move(next);
      state.clear();
      state.append(moves.target(taken));
    }
  }
  return false;
}

}  // namespace

std::optional<SumCondition> as_sum_condition(const Program::Graph& graph, Program::Id term,
                                             std::size_t machine) {
  using expression::Operation;
  constexpr std::uint64_t kMostSteps = 1 << 22;
  constexpr std::size_t kStatesForCoefficients = 32;
  const std::vector<Program::Id> parts = graph.parts_of(term);
  std::optional<Program::Id> statistic;
  for (const Program::Id id : parts) {
    const expression::Node& node = graph.nodes()[id];
    // A remainder keeps few values in the states as it is.
    if (node.operation == Operation::remainder) return std::nullopt;
    if (node.is_constant() || has_right(node.operation)) continue;
    if (node.operation != Operation::statistic || statistic) return std::nullopt;
    statistic = id;
  }
  if (!statistic) return std::nullopt;
  const expression::Node& leaf = graph.nodes()[*statistic];
  if (leaf.bounds.spread() > kMostSteps / parts.size() ||
      !adds_along_the_way(graph.family().machines[machine],
                          graph.statistic_of(leaf).folds[machine]))
    return std::nullopt;

  std::vector<bool> passes(leaf.bounds.spread() + 1);
  std::vector<Reckoning> values(graph.nodes().size());
  for (std::size_t i = 0; i < passes.size(); ++i) {
    const std::int64_t value = leaf.bounds.least + static_cast<std::int64_t>(i);
    for (const Program::Id id : parts) {
      const expression::Node& node = graph.nodes()[id];
      values[id] = id == *statistic     ? Reckoning{.values = {value, value}}
                   : node.is_constant() ? Reckoning{.values = node.bounds}
                                        : reckon(node, values[node.left], values[node.right]);
    }
    passes[i] = values[term].values.least != 0;
  }
  // Near either end of the range, all but a few sums are soon settled one way or the other.
  const std::size_t margin = passes.size() / kStatesForCoefficients;
  const auto middle = passes.begin() + static_cast<std::ptrdiff_t>(margin);
  const auto end = passes.end() - static_cast<std::ptrdiff_t>(margin);
  const bool is_loose = std::find(middle, end, !*middle) != end;
  return SumCondition{.statistic = *statistic, .passes = std::move(passes), .is_loose = is_loose};
}

}  // namespace rankwise::detail
