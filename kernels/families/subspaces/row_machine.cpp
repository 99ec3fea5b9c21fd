// Reduced echelon forms written out row by row, for conditions on x. A pivot may stand only in a
// column that is right of the last pivot and all 0 so far, so a state holds the set of those.

#include <bit>

#include "kernels/families/subspaces/subspaces.hpp"
#include "kernels/methods/appending/rule_folds.hpp"

namespace rankwise::detail::subspaces {
namespace {

struct EchelonRows {
  struct State {
    std::uint64_t free_columns;  // as bits; none once every pivot is placed
    Symbol written;              // entries
    Symbol pivots;               // still to come
  };

  Space space;

  State start() const { return {(std::uint64_t{1} << space.n) - 1, 0, space.k}; }
  void append(State& state, Symbol entry) const {
    const bool awaits = awaits_pivot(state);
    if (awaits || entry != 0) state.free_columns &= ~next_column(state);
    if (awaits && entry != 0 && --state.pivots == 0) state.free_columns = 0;
    ++state.written;
  }
  Children children(const State& state) const {
    if (state.written == space.entries()) return {};
    const bool is_free = (state.free_columns & next_column(state)) != 0;
    const bool is_needed = is_free && std::popcount(state.free_columns) == state.pivots;
    if (awaits_pivot(state)) return children_between(one_if(is_needed), one_if(is_free));
    return children_between(0, is_needed ? 0 : space.q - 1);
  }

  std::uint64_t next_column(const State& state) const {
    return std::uint64_t{1} << state.written % space.n;
  }
  bool awaits_pivot(const State& state) const {
    return state.written / space.n + state.pivots == space.k;
  }
};

}  // namespace

void add_row_machine(Family& family, Space space) {
  using State = EchelonRows::State;
  constexpr Symbol kMostColumns = 63;
  if (space.n > kMostColumns || space.k > space.n) return;
  const EchelonRows rule{space};
  family.machines.push_back(appending_machine(rule, MachineType::Sequence::none));
  const auto is_nonzero = [](const State&, Symbol entry) { return one_if(entry != 0); };
  const auto later_nonzeros = [entries = space.entries()](const State& state) {
    return Bounds{state.pivots, entries - state.written};
  };
  give_fold(family, "nonzeros", sum_over(rule, is_nonzero, later_nonzeros));
}

}  // namespace rankwise::detail::subspaces
