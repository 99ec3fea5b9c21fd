#pragma once

#include <vector>

#include "kernels/model/statistic.hpp"

namespace rankwise::detail::permutations {

// `inverse`, `reverse` and `complement`. None is marked as closed, which depends on the family.
std::vector<Map> symmetries();
ArrayStatistic cycle_type(Symbol n);

}  // namespace rankwise::detail::permutations
