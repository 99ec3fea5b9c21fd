#include <fmt/ranges.h>

#include <algorithm>

#include "kernels/model/sampling.hpp"
#include "tests/support/built_in.hpp"
#include "tests/support/distribution.hpp"
#include "tests/support/refusal.hpp"

namespace rankwise::detail {
namespace {

Family tableaux_of(const Object& shape) {
  return built_in("tableaux").at(fmt::format("{}", fmt::join(shape, ",")));
}

void add_shapes(Object shape, Symbol cells, Objects& all) {
  if (cells == 0) all.push_back(shape);
  const Symbol longest = shape.empty() ? cells : std::min(cells, shape.back());
  shape.push_back(0);
  while (++shape.back() <= longest) add_shapes(shape, cells - shape.back(), all);
}

Objects shapes_of(Symbol cells) {
  Objects all;
  add_shapes({}, cells, all);
  return all;
}

TEST(Tableaux, ListsNexytbsSampleOutput) {
  const Family family = tableaux_of({3, 2, 1});
  std::string listed;
  for (const Object& tableau : listing(family, family.order())) {
    listed += fmt::format("{} ", fmt::join(tableau, ""));
  }
  EXPECT_EQ(listed,
            "123121 121321 112321 121231 112231 123112 121312 112312 121132 112132 111232 121213 "
            "112213 121123 112123 111223 ");
}

TEST(Tableaux, ListsEveryShapeInColexOrder) {
  for (const Object& shape : shapes_of(9)) {
    const Family family = tableaux_of(shape);
    Objects all = listing(family, family.order());
    ASSERT_EQ(all.size(), family.count());
    for (std::size_t rank = 0; rank < all.size(); ++rank) {
      ASSERT_EQ(family.order().rank(all[rank]), rank);
      std::ranges::reverse(all[rank]);
    }
    EXPECT_TRUE(std::ranges::is_sorted(all));
  }
}

TEST(Tableaux, CountsFollowRobinsonSchenstedAndCatalan) {
  BigInt pairs = 0;
  for (const Object& shape : shapes_of(22)) {
    const BigInt count = tableaux_of(shape).count();
    pairs += count * count;
  }
  EXPECT_EQ(pairs, factorial(22));
  EXPECT_EQ(tableaux_of({1000, 1000}).count(), binomial(2000, 1000) / 1001);
}

// A permutation has the descents of its recording tableau.
TEST(Tableaux, StatisticsAreThoseOfPermutations) {
  const std::vector<std::string_view> names = {"descents", "major_index"};
  std::map<std::vector<std::int64_t>, std::int64_t> weighted;
  for (const Object& shape : shapes_of(7)) {
    const Family family = tableaux_of(shape);
    for (const auto& [values, count] : joint_distribution(family, names)) {
      weighted[values] += count * family.count().get_si();
    }
  }
  EXPECT_EQ(weighted, joint_distribution(built_in("permutations").at("7"), names));
  // Which tells a descent from an ascent, as the sum over shapes does not.
  EXPECT_EQ(distribution(tableaux_of({3, 1}), "major_index"),
            (std::vector<std::int64_t>{0, 1, 1, 1}));
}

TEST(Tableaux, RanksShapesWithTooManySubshapesForATable) {
  for (const Object& shape : {Object(30, 30), Object(2, 1000), Object(1000, 2)}) {
    const Family family = tableaux_of(shape);
    const Object sampled = walk(sample_order(family, 14), 0, 1).objects.front();
    const BigInt rank = family.order().rank(sampled);
    const Objects onward = walk(family.order(), rank, 100).objects;
    EXPECT_EQ(onward.front(), sampled);
    EXPECT_EQ(family.order().rank(onward.back()), rank + 99);
    EXPECT_TRUE(std::ranges::is_sorted(family.order().unrank(family.count() - 1)));
  }
}

TEST(Tableaux, SamplesBeyondTheLimitOnRanks) {
  const Family family = tableaux_of(Object(250, 400));
  EXPECT_EQ(family.check(walk(sample_order(family, 14), 0, 1).objects.front()), std::nullopt);
  EXPECT_EQ(
      refusal_of([&] { family.order().unrank(BigInt(1) << 64); }),
      "ranking tableaux that hold a square of side 250 is limited to size 4000, and 100000 is "
      "above that");
}

TEST(Tableaux, WritesRows) {
  const Family family = tableaux_of({3, 2, 1});
  EXPECT_EQ(family.form("rows").text(family.order().unrank(0)), "1 4 6 / 2 5 / 3");
  EXPECT_EQ(family.form("findstat").text(family.order().unrank(0)), "[[1,4,6],[2,5],[3]]");
}

TEST(Tableaux, RefusalsNameTheCause) {
  EXPECT_TRUE(refusal_of([] {
                tableaux_of({3, 1, 2});
              }).starts_with("a shape's rows must not grow, but row 3"));
  const Family family = tableaux_of({2, 2});
  for (const auto& [text, cause] : std::map<std::string, std::string>{
           {"2 1 / 3 4", "1 follows 2, but each row must increase"},
           {"1 4 / 2 3", "entry 3 is in row 2, with no smaller entry above it"},
           {"1 2 3 / 4", "entry 3 is in row 1, whose length must be 2"},
           {"1 2 / 2 4", "it holds 2 twice"}}) {
    const std::string message = refusal_of([&] { family.read(text, family.form("rows")); });
    EXPECT_TRUE(message.ends_with(cause)) << message;
  }
}

}  // namespace
}  // namespace rankwise::detail
