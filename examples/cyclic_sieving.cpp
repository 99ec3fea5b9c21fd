// Rotation of the K-subsets of 1 to N, which `cyclic_sieving` checks against the q-binomial
// coefficient.
//
//     rankwise stats combinations 12 4 --plugin cyclic_sieving.cpp --by 'orbit_size(rotation)'

#include <algorithm>
#include <rankwise/plugin.hpp>
#include <vector>

using namespace rankwise::plugin;

static std::vector<std::int64_t> rotation(Object x) {
  std::vector<std::int64_t> set;
  for (const int element : x) set.push_back(element % x.parameter("n") + 1);
  std::ranges::sort(set);
  return set;
}
RANKWISE_MAP(rotation);
