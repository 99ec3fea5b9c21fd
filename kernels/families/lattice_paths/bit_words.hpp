#pragma once

// Words of bits in which no prefix has more 0s than 1s, in lexicographic order.

#include <cstdint>
#include <optional>

#include "kernels/methods/state_graph/state_graph.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::lattice_paths {

// A state graph whose code is the word itself.
struct BitWords {
  struct State {
    Symbol remaining;
    Symbol level;  // the lead of the 1s
    auto operator<=>(const State&) const = default;
  };

  Symbol length;
  // The level at which every word ends, or any.
  std::optional<Symbol> last_level = {};
  std::size_t deepest_tail = kDeepestTail;

  State start() const { return {length, 0}; }
  std::size_t degree(State state) const {
    return (can_fall(state) ? 1 : 0) + (can_rise(state) ? 1 : 0);
  }
  Edge<State> edge(State state, std::size_t index) const {
    const Symbol bit = index == 0 && can_fall(state) ? 0 : 1;
    return {bit, {state.remaining - 1, state.level + 2 * bit - 1}};
  }

  bool can_fall(State state) const {
    return state.level > 0 && (!last_level || state.level + state.remaining > *last_level);
  }
  bool can_rise(State state) const {
    return !last_level || state.level - state.remaining < *last_level;
  }

  BigInt count() const;
  BigInt rank(ObjectView word) const;
  Object unrank(BigInt rank) const;

  // For objects that `coding` turns into these words.
  Order lex_order(std::string definition, const Coding& coding) const;
};

}  // namespace rankwise::detail::lattice_paths
