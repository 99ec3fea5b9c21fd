#pragma once

// A permutation's Lehmer code counts, for each entry, the smaller entries after it. Read in the
// factorial number system, it is the lexicographic rank. All of this takes near-linear time.
//
// 3 1 4 2 has the code 2 0 1 0, and so the rank 2 * 3! + 1 * 1! = 13.

#include <cstdint>

#include "kernels/base/big.hpp"
#include "kernels/base/object.hpp"

namespace rankwise::detail::permutations {

// The first entries of a permutation decide as many digits.
Object lehmer_code(ObjectView prefix);
Object from_lehmer_code(ObjectView digits);

// The inversions whose larger entry is in the prefix.
std::int64_t inversions(ObjectView prefix);

// For any symbols from 0 up, which may repeat.
std::int64_t word_inversions(ObjectView word);

// The radices of n digits, the most significant first: n down to 1, or 1 up to n.
struct Radices {
  std::int64_t first;
  std::int64_t step;

  static Radices falling(std::int64_t n) { return {n, -1}; }
  static Radices rising() { return {1, 1}; }
  std::int64_t operator[](std::size_t place) const {
    return first + step * static_cast<std::int64_t>(place);
  }
  Radices from(std::size_t place) const { return {(*this)[place], step}; }
};

BigInt from_factorial_digits(ObjectView digits, Radices radices);
Object factorial_digits(Symbol n, BigInt number, Radices radices);

}  // namespace rankwise::detail::permutations
