#pragma once

#include <cstdint>

#include "kernels/base/big.hpp"
#include "kernels/base/object.hpp"
#include "kernels/base/random.hpp"

namespace rankwise::detail::subsets {

inline constexpr std::int64_t kLongestObject = 10'000'000;
inline constexpr std::int64_t kLongestRankInBits = 250'000;

// Three orders group the sets by their largest element, ascending. Within a group, the other
// elements run through the same order, changed in one of these ways.
enum class Nesting : std::uint8_t {
  plain,     // colex
  reversed,  // revolving door
  rotated,   // cool-lex: the first set, 1 to k, goes last, in the whole list too
};

// The k-subsets of 1 to n. Nothing here keeps a table, or takes space that grows with n.
struct Choice {
  Symbol n;
  Symbol k;

  BigInt count() const;

  BigInt rank(Nesting nesting, ObjectView set) const;
  Object unrank(Nesting nesting, BigInt rank) const;
  BigInt lex_rank(ObjectView set) const;
  Object lex_unrank(const BigInt& rank) const;

  void sample(Random& random, Object& set) const;
};

}  // namespace rankwise::detail::subsets
