#pragma once

// Compositions of a large sum, in lexicographic order. Tables for every sum of the last two parts
// would outgrow the caches, so each tile gets a new one, which is only two runs of numbers.

#include <memory>

#include "kernels/model/family.hpp"

namespace rankwise::detail::subsets {

// For at least two parts.
std::unique_ptr<TileStream> last_pair_tiles(Symbol sum, decltype(Order::unrank) unrank);

}  // namespace rankwise::detail::subsets
