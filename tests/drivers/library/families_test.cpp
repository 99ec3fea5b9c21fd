#include <gtest/gtest.h>

#include <rankwise/families.hpp>
#include <rankwise/more_families.hpp>

namespace rankwise {
namespace {

// These calls are promises, though the header is generated. The counts are the OEIS's, or
// formulas'.
TEST(NamedFamilies, PassTheirArguments) {
  EXPECT_EQ(ballot(4, 3).count(), 14);
  EXPECT_EQ(binary_trees(5).count(), 42);
  EXPECT_EQ(chains(6).count(), 20);
  EXPECT_EQ(colorings("path:3", 4).count(), 4 * 3 * 3);
  EXPECT_EQ(combinations(7, 3).count(), 35);
  EXPECT_EQ(compositions(5, 3).count(), 21);
  EXPECT_EQ(derivations("s -> '(' s ')' s |", 8).count(), 14);
  EXPECT_EQ(dyck(10).count(), 16796);
  EXPECT_EQ(euler_circuits("complete:5").count(), 264 / 2);
  EXPECT_EQ(forests_by_degree({2, 2, 2, 0, 0, 0, 0}).count(), 5);
  EXPECT_EQ(free_trees(10).count(), 106);
  EXPECT_EQ(hamilton_cycles("complete:5").count(), 12);
  EXPECT_EQ(kary_trees(4, 3).count(), 55);
  EXPECT_EQ(labeled_trees(5).count(), 125);
  EXPECT_EQ(lukasiewicz({0, 0, 1, 3}).count(), 4);
  EXPECT_EQ(motzkin(6).count(), 51);
  EXPECT_EQ(multiset_permutations({1, 1, 2, 2, 3}).count(), 30);
  EXPECT_EQ(ordered_trees(5).count(), 14);
  EXPECT_EQ(partitions(10).count(), 42);
  EXPECT_EQ(permutations(5).count(), 120);
  EXPECT_EQ(permutations_by_cycles(5, 2).count(), 50);
  EXPECT_EQ(permutations_by_runs(5, 2).count(), 26);
  EXPECT_EQ(plane_partitions(6).count(), 48);
  EXPECT_EQ(rooted_trees(7).count(), 48);
  EXPECT_EQ(schroder_paths(4).count(), 90);
  EXPECT_EQ(schroder_trees(4).count(), 45);
  EXPECT_EQ(set_partitions(8).count(), 4140);
  EXPECT_EQ(spanning_trees("petersen").count(), 2000);
  EXPECT_EQ(subsets(6).count(), 64);
  EXPECT_EQ(subspaces(4, 2, 3).count(), 130);
  EXPECT_EQ(tableaux({3, 2, 1}).count(), 16);
  EXPECT_EQ(tableaux({}).count(), 1);
}

TEST(NamedFamilies, PassTheirOptions) {
  EXPECT_EQ(necklaces(6, 2).count(), 14);
  EXPECT_EQ(necklaces(6, 2, true).count(), 9);
  EXPECT_EQ(motzkin(6, 2).count(), 30);
  EXPECT_EQ(partitions(10, 3).count(), 8);
  EXPECT_EQ(set_partitions(8, 3).count(), 966);
  EXPECT_EQ(subsets(3, {-5, 2, 7}).statistic("weight")(Object{1, 3}), 2);
  EXPECT_EQ(combinations(3, 2, {-5, 2, 7}).statistic("weight")(Object{2, 3}), 9);
  constexpr const char* kTriangle = "graph 3 1-2:1/2 2-3:1 1-3:2";
  EXPECT_EQ(spanning_trees(kTriangle, 2).statistic("weight")(Object{1, 3}), 5);
  EXPECT_EQ(hamilton_cycles(kTriangle, 2).statistic("weight")(Object{1, 2, 3}), 7);
}

}  // namespace
}  // namespace rankwise
