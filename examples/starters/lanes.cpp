// How many numbers are above the one before, for a vector of objects at once.
//
//     rankwise stats permutations 8 --plugin starter.cpp --by starter

#include <rankwise/plugin.hpp>

using namespace rankwise::plugin;

// The lane type must hold every value that you work with.
static Lanes<std::int16_t> starter(Objects<std::int16_t> x) {
  Lanes<std::int16_t> total = {};
  for (int i = 1; i < x.size(); ++i) total -= x[i - 1] < x[i];  // true is -1
  return total;
}
RANKWISE_STATISTIC(starter);
