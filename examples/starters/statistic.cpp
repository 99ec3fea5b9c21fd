// How many numbers are at least `gap` above the one before.
//
//     rankwise stats permutations 8 --plugin starter.cpp --by starter --option gap=2

#include <rankwise/plugin.hpp>

using namespace rankwise::plugin;

RANKWISE_OPTION(gap, 1);

static int starter(Object x) {
  const std::int64_t least = x.parameter("gap");
  int total = 0;
  for (int i = 1; i < x.size(); ++i) total += x[i] - x[i - 1] >= least;
  return total;
}
RANKWISE_STATISTIC(starter);
