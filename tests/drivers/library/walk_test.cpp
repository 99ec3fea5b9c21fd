#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <rankwise/families.hpp>
#include <rankwise/walk.hpp>

namespace rankwise {
namespace {

int sum_of(ObjectView set) { return std::reduce(set.begin(), set.end()); }

TEST(Walk, KeepsASumThroughTheRevolvingDoor) {
  int steps = 0;
  int sum = 0;
  for (Walk walk(combinations(9, 4).in_order("revolving-door").window(5, 100)); walk.next();) {
    if (steps++ == 0) sum = sum_of(walk.object());
    sum += walk.change().added - walk.change().removed;
    ASSERT_EQ(sum, sum_of(walk.object()));
  }
  EXPECT_EQ(steps, 95);
}

TEST(Walk, NamesTheSwapOfPlainChanges) {
  Walk walk(permutations(3).in_order("plain-changes"));
  ASSERT_TRUE(walk.next() && walk.next());
  EXPECT_EQ(walk.change().swapped, (std::array{2, 3}));
}

TEST(Walk, SkipsSupersets) {
  constexpr int kMost = 14;
  const Family sets = subsets(10).in_order("lex");
  for (const int end : {1024, 700, 3}) {
    const Window window = sets.window(0, end);
    // All that it must meet: the sets that are light but for their last element.
    std::vector<Object> expected;
    for (const ObjectView set : window) {
      if (set.empty() || sum_of(set) - set.back() <= kMost)
        expected.emplace_back(set.begin(), set.end());
    }
    std::vector<Object> met;
    for (Walk walk(window); walk.next();) {
      met.emplace_back(walk.object().begin(), walk.object().end());
      if (sum_of(walk.object()) > kMost) walk.skip_supersets();
    }
    EXPECT_EQ(met, expected);
  }
}

TEST(Walk, RefusesWhatItsOrderCannotDo) {
  Walk walk(dyck(3));
  EXPECT_THROW(walk.object(), Error);
  ASSERT_TRUE(walk.next());
  EXPECT_THROW(walk.change(), Error);
  EXPECT_THROW(walk.skip_supersets(), Error);
  EXPECT_FALSE(Walk(combinations(3, 5)).next());
}

TEST(Walk, SeesWeights) {
  const Family sets = subsets(3, {5, -2, 7});
  Walk walk(sets.window(7, 8));
  ASSERT_TRUE(walk.next());
  EXPECT_EQ(sets.statistic("weight")(walk.object()), 10);
}

}  // namespace
}  // namespace rankwise
