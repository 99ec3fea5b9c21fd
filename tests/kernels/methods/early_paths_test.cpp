#include <gtest/gtest.h>

#include "tests/support/built_in.hpp"

namespace rankwise::detail {
namespace {

// Ranking does not take the short way, so it is an independent check.
TEST(EarlyPaths, HaveTheirRanksInLongObjects) {
  for (const auto& [name, arguments] : {std::pair("dyck", "300"),
                                        {"ballot", "300 4"},
                                        {"ballot", "200 150"},
                                        {"chains", "300"},
                                        {"motzkin", "300"},
                                        {"combinations", "600 300"},
                                        {"combinations", "303 300"},
                                        {"compositions", "5 300"},
                                        {"subsets", "300"},
                                        {"set-partitions", "300"},
                                        {"set-partitions", "300 --blocks 150"},
                                        {"permutations-by-runs", "260 9"},
                                        {"permutations-by-cycles", "260 9"},
                                        {"labeled-trees", "300"},
                                        {"tableaux", "200,100"},
                                        {"kary-trees", "300 3"}}) {
    const Family family = built_in(name).at(arguments);
    for (const long rank : {0L, 1L, 2L, 999L, 4'000'000L, 1L << 40, (1L << 62) - 1, 1L << 62}) {
      if (rank >= family.count()) continue;
      const Object object = family.order().unrank(rank);
      ASSERT_FALSE(family.check(object)) << name;
      EXPECT_EQ(family.order().rank(object), rank) << name << ' ' << arguments;
    }
  }
}

}  // namespace
}  // namespace rankwise::detail
