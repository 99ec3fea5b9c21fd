#pragma once

// Ranks among the canonical level sequences of one length whose root has no branch of more than
// `largest_branch` nodes. These count the smaller sequences, so they run against level-lex order.

#include "kernels/base/big.hpp"
#include "kernels/base/object.hpp"

namespace rankwise::detail::unlabeled {

// Takes an Euler transform for each node.
BigInt count_smaller(ObjectView levels, Symbol largest_branch);
// Its inverse, which also takes about two in floating point for each node and each of its
// ancestors. Those overflow at about 500 nodes.
Object tree_with_smaller(const BigInt& smaller, Symbol n, Symbol largest_branch);

}  // namespace rankwise::detail::unlabeled
