// A list for each object: the degrees of a tree's vertices that are not leaves.
//
//     rankwise list free-trees 7 --plugin starter.cpp --with starter

#include <rankwise/plugin.hpp>
#include <vector>

using namespace rankwise::plugin;

static std::vector<std::int64_t> starter(Object x) {
  std::vector<std::int64_t> inner;
  for (const std::int64_t degree : x.array("degree")) {
    if (degree > 1) inner.push_back(degree);
  }
  return inner;
}
RANKWISE_STATISTIC(starter);
