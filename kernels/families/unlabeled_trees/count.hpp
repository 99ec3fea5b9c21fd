#pragma once

#include <vector>

#include "kernels/base/big.hpp"
#include "kernels/base/object.hpp"

namespace rankwise::detail::unlabeled {

// Entry m, for m from 0 to n, is the number of rooted trees with m nodes (OEIS A000081).
std::vector<BigInt> rooted_counts(Symbol n);
// The number of free trees with n vertices (OEIS A000055), from rooted counts up to n or beyond.
// There is none with 0.
BigInt free_count(const std::vector<BigInt>& rooted, Symbol n);

}  // namespace rankwise::detail::unlabeled
