#pragma once

// A grammar's useful rules, cut into parts of two kinds. A choice is a symbol, and takes one of its
// rules. A pair is the first symbol of a body and the rest of that body, and takes a way to divide
// its terminals between them. Either is called an option.
//
// So s -> ( s ) s | has the choice s, whose options are the two rules, and the pair (s, s). With 6
// terminals, the first rule leaves 4 to the pair, whose options give its first 0, 2 or 4 of them.

#include <cstdint>
#include <vector>

#include "kernels/structures/grammars/grammar.hpp"

namespace rankwise::detail::derivations {

struct Parts {
  // The body of no symbols.
  static constexpr Symbol kEmpty = 0;

  struct Part {
    Symbol first = kEmpty;  // of a pair
    Symbol rest = kEmpty;
    Symbol symbol = -1;  // of a choice
    Symbol first_rule = 0;

    bool is_pair() const { return first != kEmpty; }
  };
  struct Alternative {
    Symbol head = kEmpty;  // stays kEmpty in a useless rule
    Symbol body = kEmpty;
    Symbol terminals = 0;  // that were left out of the body
    Symbol next_rule = 0;  // of the same head; 0 after the last

    bool is_empty() const { return body == kEmpty && terminals == 0; }
  };
  // To count, the terminals of a body need no place in it. To parse, each is a choice of no rules.
  enum class Terminals : std::uint8_t { counted, kept };

  // Refuses a grammar in which some sentence has infinitely many trees.
  Parts(const Grammar& grammar, Terminals terminals);

  // A part comes after each part that can hold all its terminals.
  std::vector<Part> all;
  std::vector<Alternative> rules;  // at their numbers
  Symbol start = kEmpty;
};

// For each symbol, whether it derives a sentence made of those terminals: all of them, or none.
std::vector<bool> deriving_symbols(const Grammar& grammar, bool with_terminals);

}  // namespace rankwise::detail::derivations
