#include "kernels/families/unlabeled_trees/level_lex.hpp"

#include <algorithm>
#include <set>

#include "kernels/families/unlabeled_trees/canonical.hpp"
#include "kernels/families/unlabeled_trees/count.hpp"
#include "kernels/families/unlabeled_trees/level_lex_ranks.hpp"
#include "kernels/families/unlabeled_trees/level_lex_successor.hpp"
#include "kernels/families/unlabeled_trees/sample.hpp"
#include "kernels/methods/prefab/prefab.hpp"
#include "kernels/structures/trees/tree.hpp"
#include "tests/conformance/conformance.hpp"

namespace rankwise::detail::unlabeled {
namespace {

// Every tree comes from a smaller one by a new leaf. In decreasing order.
Objects grown(Symbol n, Object (*canonical)(ObjectView)) {
  std::set<Object> all{{0}};
  for (Symbol size = 1; size < n; ++size) {
    for (const Object& levels : std::exchange(all, {})) {
      Object parents = trees::parents_of_levels(levels);
      for (parents.push_back(0); parents.back() < size; ++parents.back()) {
        all.insert(canonical(parents));
      }
    }
  }
  return {all.rbegin(), all.rend()};
}

bool has_one_centroid(const Object& levels) {
  const Object below = trees::descendants_of(trees::parents_of_levels(levels));
  return std::ranges::none_of(below, [&](Symbol d) { return 2 * (d + 1) == std::ssize(levels); });
}

void expect_listing(const Order& order, const Objects& expected) {
  ASSERT_EQ(walk(order, 0, expected.size() + 1).objects, expected);
  for (std::size_t rank = 0; rank < expected.size(); ++rank) {
    ASSERT_EQ(order.rank(expected[rank]), rank);
    ASSERT_EQ(order.unrank(rank), expected[rank]);
  }
}

void expect_inverse_of_count(const Objects& decreasing, Symbol n, Symbol largest_branch) {
  for (std::size_t smaller = 0; smaller < decreasing.size(); ++smaller) {
    ASSERT_EQ(tree_with_smaller(smaller, n, largest_branch), *(decreasing.end() - 1 - smaller));
  }
}

TEST(LevelLex, RootedTreesDecrease) {
  for (Symbol n = 1; n <= 10; ++n) {
    const Objects all = grown(n, canonical_rooted);
    expect_listing(rooted_level_lex_order(n), all);
    expect_inverse_of_count(all, n, kAnyBranch);
  }
}

TEST(LevelLex, FreeTreesDecreaseWithOneCentroidAndThenWithTwo) {
  for (Symbol n = 1; n <= 13; ++n) {
    Objects all = grown(n, canonical_free);
    const auto with_two = std::ranges::stable_partition(all, has_one_centroid);
    expect_listing(free_level_lex_order(n), all);
    expect_inverse_of_count(Objects(all.begin(), with_two.begin()), n, (n - 1) / 2);
  }
}

// Answer 88, for forests of n nodes: each step sets the last parent, step O4 passes A[k] times over
// node k, and step O5 changes its parent A[k + 1] - 1 times. A change is a read and a write.
// Floating point cannot tell these trees from their neighbours, which differ from them early on.
TEST(LevelLex, UnranksOnBothSidesOfAnEarlyChange) {
  constexpr Symbol kSize = 60;
  for (const Symbol largest_branch : {kAnyBranch, kSize / 2 - 1}) {
    for (const Symbol height : {2, 3, 9, 29}) {
      Object levels(kSize, 1);
      for (Symbol node = 0; node <= height; ++node) levels[node] = node;
      const BigInt smaller = count_smaller(levels, largest_branch);
      EXPECT_EQ(tree_with_smaller(smaller, kSize, largest_branch), levels);
      LevelLexSuccessor<PlainStorage> successor(levels, largest_branch);
      ASSERT_TRUE(successor.next());
      EXPECT_TRUE(std::ranges::equal(tree_with_smaller(smaller - 1, kSize, largest_branch),
                                     successor.object()));
    }
  }
}

TEST(LevelLex, TakesNoMoreMemsThanKnuthCounts) {
  for (const Symbol n : {5, 10, 15}) {
    const std::vector<BigInt> a = rooted_counts(n + 1);
    BigInt knuth = 0;
    for (Symbol k = 1; k <= n; ++k) knuth += a[k] + 2 * (a[k + 1] - 1);
    const StepCost cost = rooted_level_lex_order(n + 1).steps.count_mems(0, UINT64_MAX);
    EXPECT_EQ(cost.objects, a[n + 1]);
    EXPECT_LE(cost.mems, knuth);
    EXPECT_GE(cost.mems, knuth * 3 / 4);
  }
}

void expect_uniform(const Sampler& sample, const Objects& all) {
  constexpr std::size_t kEach = 400;
  std::map<Object, std::size_t> seen;
  Object object;
  for (std::size_t index = 0; index < kEach * all.size(); ++index) {
    Random random(1978, index);
    sample(random, object);
    ++seen[object];
  }
  EXPECT_EQ(seen.size(), all.size());
  // Four and a half standard deviations.
  for (const Object& tree : all) EXPECT_NEAR(seen[tree], kEach, 90);
}

TEST(Prefab, SamplesTreesUniformly) {
  for (Symbol n = 1; n <= 7; ++n) expect_uniform(rooted_sampler(n), grown(n, canonical_rooted));
  for (Symbol n = 1; n <= 9; ++n) expect_uniform(free_sampler(n), grown(n, canonical_free));
}

TEST(Prefab, CountsPartitions) {
  EXPECT_EQ(Prefab(std::vector<BigInt>(101, 1), 100).multisets()[100], 190'569'292);
}

}  // namespace
}  // namespace rankwise::detail::unlabeled
