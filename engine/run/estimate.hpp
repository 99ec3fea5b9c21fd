#pragma once

#include <cstddef>

#include "engine/run/task.hpp"
#include "engine/schedule/interval_set.hpp"

namespace rankwise::detail {

struct Estimate {
  BigInt positions = 0;
  double core_seconds = 0;
  double standard_error = 0;
  std::size_t probes = 0;
};

// Times short visits spread evenly over the positions, on this thread, for about `seconds`.
Estimate estimate_cost(const Task& task, const IntervalSet& positions, double seconds);

}  // namespace rankwise::detail
