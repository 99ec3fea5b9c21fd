#pragma once

// Each family has a function theory::NAME. It stands in the family's folder, or here with those of
// the same subject.

#include "kernels/theory/numbers.hpp"
#include "kernels/theory/theory.hpp"

namespace rankwise::detail::theory {

using Count = decltype(Theory::count);

Count known_to_be(int count);
Count out_of_reach();
// `count` if the size is within reach, which means a few seconds' work; else a count that gives
// nothing.
Count within(bool reach, std::function<BigInt()> count);
// The same, for about so many operations on numbers of so many bits.
Count within_work(double operations, double bits, std::function<BigInt()> count);
// Of choose(n, k).
Count count_choices(Int n, Int k);

Counts longest_increasing_by_rsk(Int n);

#define RANKWISE_FAMILY(space, name) Theory name(const Arguments& arguments);
#include "kernels/families/families.inc"
#undef RANKWISE_FAMILY

}  // namespace rankwise::detail::theory
