#pragma once

// The permutations that avoid some patterns, as an automaton on their prefixes. Its states are the
// sets of threats of threats.hpp.

#include <vector>

#include "kernels/model/prefix_tree.hpp"
#include "kernels/structures/patterns/word_pattern.hpp"

namespace rankwise::detail::permutations {

inline constexpr Symbol kLargestSieved = 63;

// For patterns that Threats can follow. It builds the states as it meets them, and forgets them all
// when the table cache is full.
Sieve avoidance_sieve(const std::vector<patterns::WordPattern>& set, Symbol n);

}  // namespace rankwise::detail::permutations
