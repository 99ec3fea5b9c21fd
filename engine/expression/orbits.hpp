#pragma once

// Statistics of an object's orbit under the group that some maps generate. They fail if a map turns
// out not to be one to one.

#include <cstddef>
#include <vector>

#include "kernels/model/family.hpp"

namespace rankwise::detail::expression {

inline constexpr std::size_t kLargestOrbit = 10'000'000;
inline constexpr std::size_t kMostGenerators = 64;

Statistic orbit_size(const std::vector<Map>& maps);
// 1 for the lowest-ranked object of each orbit. Without ranks, it is for the one whose numbers come
// first lexicographically.
Statistic first_in_orbit(const Family& family, const Order& order, const std::vector<Map>& maps);

}  // namespace rankwise::detail::expression
