#pragma once

// The images of 1 to n, with signs. No table holds a negative number: a tile's alphabet is the
// letters that its head leaves, ascending, and whole objects go to the plain statistics.

#include "kernels/methods/words/word_rule.hpp"

namespace rankwise::detail::signed_permutations {

Order lex_order(Symbol n);
// Its state is the unused magnitudes, ascending.
SharedWordRule magnitude_rule(Symbol n);

// Of a signed permutation, or of its first entries among themselves.
std::int64_t length(ObjectView word);

struct Kernels {
  TileKernel length;
  TileKernel descents;
  TileKernel negatives;
};
extern Dispatched<Kernels()> kernels;

}  // namespace rankwise::detail::signed_permutations
