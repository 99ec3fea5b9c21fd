#pragma once

#include <cstddef>
#include <string>

#include <vector>
#include "engine/run/task.hpp"
#include "engine/schedule/interval_set.hpp"

namespace rankwise::detail {

// Seconds of one core. A search tree's may be beyond a double.
struct Estimate {
  BigInt positions = 0;  // ranks, or shards rounded up
  mpf_class core_seconds = 0;
  // A 95% interval, unless some rare part that no probe met holds much of the cost.
  mpf_class low = 0;
  mpf_class high = 0;
  std::size_t probes = 0;  // with none, the figures are only a lower bound
  // Of each table, if new rows go on coming as they did in the probes.
  std::vector<double> rows = {};
};

// Times visits to random blocks of the positions on one thread. It returns after so many seconds
// even if that thread is stuck; see TaskPool::has_stragglers().
Estimate estimate_cost(const Task& task, const IntervalSet& positions, double seconds);

}  // namespace rankwise::detail
