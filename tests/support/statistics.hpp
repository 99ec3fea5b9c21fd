#pragma once

#include "kernels/model/statistic.hpp"

namespace rankwise::detail {

// Whether it is an integer of 64 bits for every object.
inline bool is_small_integer(const Statistic& statistic) {
  return statistic.unavailable.empty() && !statistic.is_real && !statistic.exactly;
}

}  // namespace rankwise::detail
