// Machines that only count. A path gives the entry of each cell of the matrix in turn, so a state
// has few edges, and all the states of a level are at one cell.

#include "kernels/families/plane_partitions/plane_partitions.hpp"
#include "kernels/methods/appending/rule_folds.hpp"

namespace rankwise::detail::plane_partitions {
namespace {

// From the heaviest cell down to the corner, which takes all that is left.
struct MatrixEntries {
  struct State {
    Symbol left;  // of the weight
    prefab::Prime cell;
  };

  Symbol n;

  State start() const { return {n, kCells.last(std::max(n, 1))}; }
  static void append(State& state, Symbol entry) {
    state.left -= entry * state.cell.weight;
    if (state.left > 0) state.cell = kCells.before(state.cell);
  }
  static Children children(const State& state) {
    if (state.left == 0) return {};
    return children_between(state.cell.weight == 1 ? state.left : 0,
                            state.left / state.cell.weight);
  }
};
using EntriesSoFar = MatrixEntries::State;

RuleFold last_line_in_use(const MatrixEntries& rule, Symbol (*line_of)(prefab::Prime)) {
  return maximum_over(
      rule,
      [line_of](const EntriesSoFar& before, Symbol entry) {
        return entry > 0 ? line_of(before.cell) : 0;
      },
      [](const EntriesSoFar& state) { return Bounds{0, std::min(state.left, state.cell.weight)}; });
}

}  // namespace

void add_matrix_machines(Family& family, Symbol n) {
  const MatrixEntries rule{n};
  const RuleFold rows = last_line_in_use(rule, row_of);
  family.machines.push_back(counting_machine(rule));
  const auto entry = [](const EntriesSoFar&, Symbol units) { return units; };
  const auto later_entries = [](const EntriesSoFar& state) {
    return Bounds{ceiling_of(state.left, state.cell.weight), state.left};
  };
  give_fold(family, "trace", sum_over(rule, entry, later_entries));
  give_fold(family, "rows", rows);

  // As a pile of cubes, a plane partition has a mirror image with the same rows, whose number of
  // columns is its largest entry. Here the paths are those images.
  family.machines.push_back(counting_machine(rule));
  give_fold(family, "rows", rows);
  give_fold(family, "largest", last_line_in_use(rule, column_of));
}

}  // namespace rankwise::detail::plane_partitions
