#pragma once

// Finite automata and regular grammars, which describe the same languages.

#include <string>
#include <string_view>
#include <vector>

#include "kernels/structures/grammars/grammar.hpp"

namespace rankwise::detail::derivations {

// State 0 is the start.
struct FiniteAutomaton {
  static constexpr std::size_t kMostStates = 20'000;

  struct State {
    bool accepts = false;
    std::vector<Object> targets = {};  // for each letter
    Object free_targets = {};          // reached with no letter
  };

  // Refuses a grammar with a nonterminal anywhere but at the end of a rule.
  static FiniteAutomaton of(const Grammar& grammar);
  // As table() writes it, but states may have any names, and a cell several, between commas.
  static FiniteAutomaton from_table(const std::vector<std::string>& lines);

  // The deterministic one with the fewest states, without the dead one.
  FiniteAutomaton minimal() const;
  // These two are for one with no free targets.
  std::string table() const;
  std::string grammar() const;

  std::vector<std::string> letters;
  std::vector<State> states = {};
};

}  // namespace rankwise::detail::derivations
