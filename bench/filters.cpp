// filters/FAMILY/A,B/...: a filter on two built-in statistics, beside their joint histogram.

#include <fmt/format.h>

#include "bench/jobs.hpp"

namespace rankwise::detail {

void register_filters() {
  struct Pair {
    std::string family;
    std::string by;
    std::string where;
  };
  for (const Pair& pair : {
           Pair{"dyck 16", "area,dinv", "area == dinv"},
           Pair{"dyck 16", "height,peaks", "height > 5 and peaks < 9"},
           Pair{"permutations 11", "inversions,major_index", "inversions > major_index"},
           Pair{"permutations 11", "descents,fixed_points", "descents == 5 or fixed_points > 1"},
           Pair{"set-partitions 13", "blocks,singletons", "blocks - singletons == 4"},
       }) {
    const std::string name = fmt::format("filters/{}/{}", pair.family, pair.by);
    register_for_each_set(name + "/histogram", [=](benchmark::State& state) {
      time_whole_family(state, family_titled(pair.family), {.command = "stats", .by = {pair.by}});
    });
    register_for_each_set(name + "/filter", [=](benchmark::State& state) {
      time_whole_family(state, family_titled(pair.family),
                        {.command = "stats", .where = pair.where});
    });
  }
}

}  // namespace rankwise::detail
