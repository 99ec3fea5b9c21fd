#pragma once

// The ways to finish a tree among the sweep's last edges. They depend only on the position, and on
// how the earlier edges connect the vertices that are still to be touched: that is a state.
// In K4 with the edges 01 02 03 12 13 23, the heads 01 02 and 01 12 both join 0, 1 and 2 and leave
// out 3. So after the fourth edge they are in one state, whose tails are 23 and 13.
//
// The graph of states is one stream's own, and is built as far as it is visited. The tables are in
// the cache.

#include <array>
#include <memory_resource>
#include <string>
#include <string_view>

#include "kernels/families/spanning_trees/sweep.hpp"
#include "kernels/tiles/table_cache.hpp"

namespace rankwise::detail::spanning_trees {

class SweepTails {
 public:
  static constexpr std::size_t kMostLanes = 4 * kTileLanes;
  static constexpr std::size_t kBytesPerVisit = 2048;

  // For each vertex still to be touched, the first that is connected with it.
  using Blocks = std::u16string_view;
  // Every state leads to a tree.
  struct State {
    Blocks blocks;
    std::array<State*, 2> after = {};
    const TailTable* table = nullptr;
    std::uint32_t position = 0;
    std::uint32_t lanes = 0;  // 0 until it is known
    std::uint32_t visits = 0;
    bool expanded = false;
    bool written = false;  // into some table
  };

  SweepTails(const Sweep& sweep, CacheId id);

  std::size_t first_position() const { return first_; }
  // The state there, given a name for the component of each vertex of the core.
  State& start(const std::function<Symbol(Symbol)>& component);
  // Null if no tree goes on with that digit.
  State* after(State& state, bool digit) {
    if (!state.expanded) expand(state);
    return state.after[digit ? 1 : 0];
  }
  // The number of tails, or just some number above kMostLanes.
  std::size_t lanes(State& state) { return state.lanes != 0 ? state.lanes : count(state); }
  // Whether a head that reaches this state should end there. A table spreads the cost of a head
  // over more trees, but one that few heads share only fills the cache, so each visit earns it some
  // bytes.
  bool earns_table(State& state) {
    if (state.position % kDigitsPerSymbol != 0 || lanes(state) > kMostLanes) return false;
    return state.table != nullptr || ++state.visits * kBytesPerVisit >= state.lanes * depth(state);
  }
  const TailTable& table(State& state) {
    if (state.table == nullptr) state.table = &find_table(state);
    return *state.table;
  }

  // If this returns true, every state and table is gone.
  bool forget_if_full() {
    if (!cache_.renew_if_full()) return false;
    forget();
    return true;
  }

 private:
  struct Step {
    char16_t from;
    char16_t to;
    bool last_link;         // the later edges alone do not connect its ends
    std::size_t remaining;  // vertices that the later edges touch
  };

  // With the hash at hand, a search reads no state but the one that it finds.
  struct Slot {
    std::size_t hash = 0;
    State* state = nullptr;
  };

  std::size_t depth(const State& state) const {
    return symbols_ - state.position / kDigitsPerSymbol;
  }
  State& state_at(std::size_t position, Blocks blocks);
  void double_slots();
  bool can_skip(const State& state);
  void expand(State& state);
  std::size_t count(State& state);
  const TailTable& find_table(State& state);
  void forget();
  void write(State& state, Symbol symbol, TailTable& into, std::size_t lane);

  std::size_t symbols_;
  std::size_t first_;
  std::size_t end_;
  Object vertices_;  // those touched last come first, so the ones that remain are a prefix
  std::vector<Step> steps_;
  std::u16string scratch_;
  // States are many and small, and all go at once.
  std::pmr::monotonic_buffer_resource arena_;
  std::vector<Slot> slots_;  // a power of two of them, at most half in use
  std::size_t states_ = 0;
  CacheHandle cache_;
};

}  // namespace rankwise::detail::spanning_trees
