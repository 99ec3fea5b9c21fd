#include "kernels/theory/theory.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"
#include "tests/conformance/conformance.hpp"

namespace rankwise::detail {
namespace {

constexpr const char* kNeedsCount = "its function in namespace theory must set .method and .count";

Family family_at(std::string_view name, std::string_view arguments) {
  return find_named(built_in_families(), name, "family").at(arguments);
}

bool knows(const Family& family, const std::string& statistic) {
  return std::ranges::count(theory_of(family).distributions, statistic,
                            &KnownDistribution::statistic) > 0;
}

void expect_agrees_with_listing(const Family& family) {
  SCOPED_TRACE(family.title());
  const Theory theory = theory_of(family);
  ASSERT_TRUE(theory.count && !theory.method.empty()) << kNeedsCount;
  const Objects objects = listing(family, family.order());
  EXPECT_EQ(theory.count(), BigInt(objects.size()));
  for (const KnownDistribution& known : theory.distributions) {
    const Statistic& statistic = find_named(family.statistics, known.statistic, "statistic");
    std::map<std::int64_t, BigInt> counts;
    for (const Object& object : objects) ++counts[statistic.of_object(object)];
    EXPECT_EQ(known.counts(), counts) << known.statistic << ", by " << known.name;
  }
}

TEST_P(Conformance, TheoryAgreesWithSmallListings) {
  each_family(Trials::small, expect_agrees_with_listing);
}

TEST_P(Conformance, TheoryAgreesWithLargeCounts) {
  each_family(Trials::large, [](const Family& family) {
    const Theory theory = theory_of(family);
    ASSERT_TRUE(theory.count) << kNeedsCount;
    EXPECT_EQ(theory.count(), family.count()) << "the theory must reach every large trial";
  });
}

TEST(Theory, CountsFarBeyondEnumeration) {
  for (const Family& family : {family_at("dyck", "2000"), family_at("partitions", "10000"),
                               family_at("combinations", "1000000000 50")}) {
    EXPECT_EQ(theory_of(family).count(), family.count()) << family.title();
  }
}

TEST(Theory, GivesNoCountOutOfReach) {
  for (const Family& family :
       {family_at("dyck", "100000000"), family_at("set-partitions", "1000000 --blocks 1000"),
        family_at("combinations", "1000000000 500000000"), family_at("free-trees", "100000"),
        family_at("spanning-trees", "grid:100x100")}) {
    EXPECT_EQ(theory_of(family).count(), std::nullopt) << family.title();
  }
}

TEST(Theory, WeighsTreesWithNegativeWeightsLoopsAndParallelEdges) {
  const Family family =
      family_at("spanning-trees", "'graph 4 1-2:-7 2-1:3 2-3:-1 3-3:-9 3-4:0 4-1:12 1-3:-7'");
  EXPECT_TRUE(knows(family, "weight"));
  expect_agrees_with_listing(family);
}

TEST(Theory, LeavesOutWeightsThatAreUnavailableOrTooWide) {
  EXPECT_TRUE(knows(family_at("spanning-trees", "cylinder:5x5"), "weight"));
  EXPECT_FALSE(knows(family_at("spanning-trees", "'graph 2 1-2:1/2 1-2:1'"), "weight"));
  EXPECT_FALSE(knows(family_at("spanning-trees", "'graph 2 1-2:1 1-2:1000000000000'"), "weight"));
  EXPECT_FALSE(knows(family_at("subsets", "2"), "weight"));
  EXPECT_FALSE(knows(family_at("subsets", "2 --weights 1,1000000000000"), "weight"));
}

TEST(Theory, IsEmptyForAnUnknownFamily) {
  Family family = family_at("dyck", "3");
  family.name = "unheard-of";
  const Theory theory = theory_of(family);
  EXPECT_FALSE(theory.count);
  EXPECT_TRUE(theory.distributions.empty());
}

}  // namespace
}  // namespace rankwise::detail
