#pragma once

// A necklace is the least of its rotations, and a Lyndon word is less than all the others. Each
// prefix of one repeats a Lyndon word, its root: 00100 has the root 001. The next letter either
// goes on repeating, or is greater and makes the whole prefix the root.

#include "kernels/methods/words/word_rule.hpp"

namespace rankwise::detail::necklaces {

struct Beads {
  Symbol n;
  Symbol k;
  bool is_lyndon;

  // Whether a word of n letters with a root of this length belongs.
  bool accepts(Symbol root) const { return is_lyndon ? root == n : n % root == 0; }
};

// The members, from the number of words of each length that divides n.
BigInt orbits(Beads beads, const std::function<BigInt(Symbol length)>& words);
BigInt count(Beads beads);
// 1 for the empty word.
Symbol root_length(ObjectView prefix);

Order lex_order(Beads beads);
// Gives the family its tiles, its tree of prefixes and its machine.
void follow_roots(Family& family, Beads beads);

struct Kernels {
  TileKernel period;
};
extern Dispatched<Kernels()> kernels;

}  // namespace rankwise::detail::necklaces
