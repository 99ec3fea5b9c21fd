#pragma once

// The permutations that avoid some classical patterns, as an automaton on their prefixes.
//
// A state is what remains forbidden: a set of threats. A threat is the rest of a pattern whose
// first entries have been matched, with an interval for each entry. Values are named by their place
// among the unused ones, so that many prefixes share a state. Avoiding 132 with 1 to 5, the prefix
// 2 leaves the threat "21, both among the unused 3, 4 and 5". Placing 4 next would leave "1, and it
// may be 3". Every value must still be placed, so a threat of one entry is a dead end.

#include <vector>

#include "kernels/model/prefix_tree.hpp"

namespace rankwise::detail::permutations {

inline constexpr std::size_t kLongestSievedPattern = 7;
inline constexpr Symbol kLargestSieved = 63;
inline constexpr std::size_t kMostSievedPatterns = 4096;

// It builds the states as it meets them, and forgets them all when the table cache is full.
Sieve avoidance_sieve(const std::vector<Object>& patterns, Symbol n);

}  // namespace rankwise::detail::permutations
