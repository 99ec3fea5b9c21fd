#pragma once

// Bell and Stirling numbers modulo many primes at once, a prime in each lane.

#include <span>
#include <vector>

#include "kernels/families/set_partitions/set_partitions.hpp"

namespace rankwise::detail::set_partitions {

inline constexpr int kPrimeBits = 46;

// The count is numerator / root^2, negated if the most blocks is odd. Both parts may be negative.
struct Residue {
  std::int64_t numerator;
  std::int64_t root;
};

// For n > 0 and primes just above 2^kPrimeBits. Empty if the processor has no fused multiply-add.
extern Dispatched<std::vector<Residue>(Size size, std::span<const std::uint64_t> primes)>
    count_residues;

}  // namespace rankwise::detail::set_partitions
