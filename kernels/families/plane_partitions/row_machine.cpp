// Plane partitions written out row by row, for conditions on x and for statistics that the matrix
// does not show together. A state holds the lowest entry so far in each column.

#include "kernels/families/plane_partitions/plane_partitions.hpp"
#include "kernels/methods/appending/rule_folds.hpp"

namespace rankwise::detail::plane_partitions {
namespace {

struct RowsOfEntries {
  struct State {
    Symbol left = 0;    // of the sum
    Symbol column = 0;  // of the next entry, from 0
    Object caps = {};   // on the next entry of each column that can have one

    void write_key(KeyBuffer& key) const {
      key.put(left);
      key.put(column);
      write_list_key(caps, key);
    }
    void read_key(KeyView key) {
      read_state(key, left);
      read_state(key.substr(sizeof left), column);
      read_list_key(key.substr(sizeof left + sizeof column), caps);
    }
  };

  Symbol n;

  State start() const { return {n, 0, Object(n, n)}; }
  static void append(State& state, Symbol entry) {
    if (entry == kRowBreak) {
      state.caps.resize(std::exchange(state.column, 0));
    } else {
      state.left -= entry;
      for (Symbol& cap : std::span(state.caps).subspan(state.column++)) cap = std::min(cap, entry);
    }
    state.caps.resize(std::min<std::size_t>(state.caps.size(), state.column + state.left));
    // To reach a column again, a new row must put as much into each one before it.
    for (Symbol column = 0; column < std::ssize(state.caps); ++column) {
      const Symbol entries = column < state.column ? column + 1 : 1;
      state.caps[column] = std::min(state.caps[column], state.left / entries);
    }
  }
  static Children children(const State& state) {
    if (state.left == 0) return {};
    return children_between(one_if(state.column == 0),
                            state.column < std::ssize(state.caps) ? state.caps[state.column] : 0);
  }
};

}  // namespace

void add_row_machine(Family& family, Symbol n) {
  using State = RowsOfEntries::State;
  if (!lists_fit(n, n)) return;
  const RowsOfEntries rule{n};
  family.machines.push_back(appending_machine(rule, MachineType::Sequence::none));

  // It keeps the column of the next diagonal entry, or n once no row can reach that.
  const auto on_diagonal = [n](Symbol& diagonal, const State& before, Symbol entry) {
    if (entry != kRowBreak) return before.column == diagonal ? entry : 0;
    diagonal = diagonal + 1 < before.column ? diagonal + 1 : n;
    return 0;
  };
  const auto later_diagonal = [n](Symbol diagonal, const State& state) {
    return Bounds{0, diagonal < n ? state.left : 0};
  };
  give_fold(family, "trace", merging_fold(rule, Symbol{0}, on_diagonal, later_diagonal));
  const auto starts_row = [](NoState, const State& before, Symbol) {
    return one_if(before.column == 0);
  };
  const auto later_rows = [](NoState, const State& state) { return Bounds{0, state.left}; };
  give_fold(family, "rows", merging_fold(rule, NoState{}, starts_row, later_rows));
  const auto first = [n](NoState, const State& before, Symbol entry) {
    return before.left == n ? entry : 0;
  };
  const auto later_first = [n](NoState, const State& state) {
    return Bounds{0, state.left == n ? n : 0};
  };
  give_fold(family, "largest", merging_fold(rule, NoState{}, first, later_first));
}

}  // namespace rankwise::detail::plane_partitions
