#include <gtest/gtest.h>

#include <random>
#include <set>

#include "kernels/theory/theory.hpp"
#include "tests/support/built_in.hpp"

namespace rankwise::detail {
namespace {

std::set<Object> all_objects(const Family& family) {
  std::set<Object> all;
  const Order& order = family.order();
  for (BigInt start = 0; start < (order.ranked() ? at_most(family.count(), 1) : order.shards());
       ++start) {
    for (const auto cursor = order.steps.cursor(start); const auto object = cursor->next();)
      all.emplace(object->begin(), object->end());
  }
  return all;
}

// The count is a determinant, and the objection another test than the search's.
TEST(Sandpiles, AreAsManyAsTheArborescencesOfAnyDigraph) {
  std::mt19937 random(5);
  for (int trial = 0; trial < 200; ++trial) {
    std::string digraph = "'digraph 5";
    for (int arc = 0; arc < 13; ++arc)
      digraph += fmt::format(" {}-{}", 1 + random() % 5, 1 + random() % 5);
    digraph += fmt::format("' {}", 1 + random() % 5);
    for (const Family& family :
         {built_in("sandpiles").at(digraph), built_in("arborescences").at(digraph + " --toward")}) {
      const std::set<Object> all = all_objects(family);
      ASSERT_EQ(all.size(), family.count()) << digraph;
      ASSERT_EQ(theory_of(family).count(), family.count()) << digraph;
      for (const Object& object : all) ASSERT_FALSE(family.check(object)) << digraph;
    }
  }
}

TEST(Sandpiles, BurnIntoEachArborescenceOnce) {
  for (const char* const arguments :
       {"wheel:4 1", "complete:5 3", "'digraph 3 1-2 2-3 3-1 1-2 2-1 2-3 3-2' 2"}) {
    const Family piles = built_in("sandpiles").at(arguments);
    const Family trees = built_in("arborescences").at(arguments);
    std::set<Object> images;
    for (const Object& state : all_objects(piles))
      images.insert(trees.read(piles.form("arborescence").text(state), trees.form()));
    EXPECT_EQ(images, all_objects(trees));
    EXPECT_EQ(images.size(), piles.count());
  }
}

}  // namespace
}  // namespace rankwise::detail
