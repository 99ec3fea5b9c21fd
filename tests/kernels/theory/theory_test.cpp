#include "kernels/theory/theory.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include <fmt/format.h>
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
    const std::optional<BigInt> count = theory.count();
    ASSERT_TRUE(count) << "the theory must reach every large trial";
    // Those would meet themselves, and are held to published values below.
    if (!theory.is_familys_count) {
      EXPECT_EQ(count, family.count());
    }
  });
}

void expect_count(std::string_view name, const std::string& arguments, const BigInt& published) {
  const Family family = family_at(name, arguments);
  EXPECT_EQ(family.count(), published) << family.title();
  EXPECT_EQ(theory_of(family).count(), published) << family.title();
}

TEST(Theory, CountsColoringsAsPublished) {
  expect_count("colorings", "petersen 3", 120);
  expect_count("colorings", "petersen 4", 12'960);
  // A tree has k (k - 1)^(n - 1), and an even cycle (k - 1)^n + k - 1.
  expect_count("colorings", "path:3 256", 256 * 255 * 255);
  // OEIS A078099, which counts up to the choice of a corner's color.
  expect_count("colorings", "grid:6x6 3", 3 * 33'865'632);
  expect_count("colorings", "cycle:64 3", (BigInt(1) << 64) + 2);
  expect_count("colorings", "'graph 256' 2", BigInt(1) << 256);
}

TEST(Theory, CountsHamiltonCyclesAsPublished) {
  // OEIS A003763 and A321172.
  expect_count("hamilton-cycles", "grid:6x6", 1072);
  expect_count("hamilton-cycles", "grid:8x8", 4'638'576);
  expect_count("hamilton-cycles", "grid:8x9", 49'483'138);
  expect_count("hamilton-cycles", "grid:10x7", 17'066'492);
  expect_count("hamilton-cycles", "complete:12", factorial(11) / 2);
  expect_count("hamilton-cycles", "wheel:257", 256);
}

TEST(Theory, CountsEulerCircuitsAsPublished) {
  // OEIS A135388, which counts both directions.
  expect_count("euler-circuits", "complete:5", 264 / 2);
  expect_count("euler-circuits", "complete:7", 129'976'320 / 2);
  // There are 2^(2^(n - 1) - n) de Bruijn sequences of order n, which is 8 here.
  std::string shifts = "'digraph 128";
  for (int word = 0; word < 256; ++word)
    shifts += fmt::format(" {}-{}", word / 2 + 1, word % 128 + 1);
  expect_count("euler-circuits", shifts + "'", BigInt(1) << 120);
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

TEST(Theory, SaysNothingOfAUsersFamilyWithABuiltInName) {
  const FamilyType& dyck = find_named(built_in_families(), "dyck", "family");
  const FamilyType users{.name = "permutations",
                         .definition = "",
                         .parameters = dyck.parameters,
                         .make = dyck.make,
                         .trials = {}};
  const Theory theory = theory_of(users.at("3"));
  EXPECT_FALSE(theory.count);
  EXPECT_TRUE(theory.distributions.empty());
}

TEST(Theory, SaysNothingOfAUsersStatisticWithABuiltInName) {
  Family family = family_at("dyck", "3");
  ASSERT_TRUE(knows(family, "peaks"));
  std::ranges::find(family.statistics, "peaks", &Statistic::name)->is_users = true;
  EXPECT_FALSE(knows(family, "peaks"));
  EXPECT_TRUE(knows(family, "area"));
}

}  // namespace
}  // namespace rankwise::detail
