#pragma once

// Prefixes of the words of 1s and 0s in which the 0s never lead: Dyck words, ballot words, and
// binary and ordered trees. The level is the lead of the 1s.

#include "kernels/methods/appending/rule_folds.hpp"

namespace rankwise::detail::dyck {

struct LeadingOnes {
  struct State {
    Symbol ones;  // still to come
    Symbol zeros;
  };

  Symbol ones;
  Symbol zeros;
  Symbol floor = 0;  // the lowest level between the first 1 and the last

  State start() const { return {ones, zeros}; }
  static void append(State& state, Symbol bit) {
    state.ones -= bit;
    state.zeros -= 1 - bit;
  }
  Children children(State state) const {
    if (state.ones + state.zeros == 0) return {};
    const bool may_fall = state.zeros > 0 && (level(state) > floor || state.ones == 0);
    return children_between(one_if(!may_fall), one_if(state.ones > 0));
  }

  std::int64_t level(State state) const { return ones - state.ones - (zeros - state.zeros); }
  std::int64_t bits_read(State state) const { return ones - state.ones + zeros - state.zeros; }

  // The highest level above the floor.
  RuleFold height() const;
  RuleFold peaks() const;
  // The 1s that rise from the floor.
  RuleFold returns() const;
  // The sum of the levels from which 1s rise.
  RuleFold area() const;
};

// A number that each 1 changes by `enter`. The matching 0 puts back what it was before that 1,
// plus 1. With enter(v) = 0, the word 1 1 0 1 0 0 gives 0 0 1 0 2 1: the open node's children.
class NestedCount {
 public:
  template <class Enter>
  std::int64_t follow(ObjectView word, Enter enter) {
    const std::size_t at = word.size();
    Entry& entry = grown_to(entries_, at);
    const Entry& previous = entries_[at - 1];
    if (word.back() == 1) {
      entry = {.value = enter(previous.value), .outer = at - 1};
    } else {
      entry = entries_[previous.outer];
      ++entry.value;
    }
    return entry.value;
  }

 private:
  struct Entry {
    std::int64_t value = 0;
    std::size_t outer = 0;  // the entry before the 1 that is open
  };

  std::vector<Entry> entries_;  // by depth
};

}  // namespace rankwise::detail::dyck
