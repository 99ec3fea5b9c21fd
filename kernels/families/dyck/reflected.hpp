#pragma once

// Reflected orders of level sequences. The list for length j takes each sequence of the list for
// j - 1 and lets a last level sweep through its values: forward after a sequence of even rank, and
// backward after one of odd rank.
//
// With a rising sweep, the list 00, 01 becomes 000, 001, 012, 011, 010. A rank thus needs the
// parity of each prefix's own rank, which reflected.cpp keeps without the rank itself.

#include <vector>

#include "kernels/base/big.hpp"
#include "kernels/base/object.hpp"

namespace rankwise::detail::dyck {

// The level at each place of a forward sweep. Places and levels both run from 0 to `highest`.
using Sweep = Symbol (*)(Symbol place, Symbol highest);

struct SweptLevels {
  Object levels;
  std::vector<bool> backward;  // for each level, the direction of its sweep
};

BigInt reflected_rank(Sweep sweep, ObjectView levels);
SweptLevels reflected_unrank(Sweep sweep, Symbol n, BigInt rank);

}  // namespace rankwise::detail::dyck
