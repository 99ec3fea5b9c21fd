#include <gtest/gtest.h>

#include <map>

#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {
namespace {

Family family_for_values(std::string_view name, std::string_view arguments) {
  return find_named(built_in_families(), name, "family").at(arguments);
}

std::string image_text(const Family& family, std::string_view map, std::string_view text) {
  Object image;
  find_named(family.maps, map, "map").apply(family.read(text, family.form()), image);
  return family.form().text(image);
}

TEST(Maps, GiveTheTextbookImages) {
  const Family permutations = family_for_values("permutations", "5");
  EXPECT_EQ(image_text(permutations, "inverse", "2 5 1 3 4"), "3 1 4 5 2");
  EXPECT_EQ(image_text(permutations, "reverse", "2 5 1 3 4"), "4 3 1 5 2");
  EXPECT_EQ(image_text(permutations, "complement", "2 5 1 3 4"), "4 1 5 3 2");
  EXPECT_EQ(image_text(family_for_values("partitions", "10"), "conjugate", "5 4 1"), "3 2 2 2 1");
  EXPECT_EQ(image_text(family_for_values("dyck", "4"), "reverse", "(()())()"), "()(()())");
  EXPECT_EQ(image_text(family_for_values("motzkin", "4"), "reverse", "2 1 0 1"), "1 2 1 0");
}

// Cauchy's formula: n! over the product of k^m m!, for m cycles of each length k.
TEST(CycleType, HasCauchysCounts) {
  const Family family = family_for_values("permutations", "7");
  std::map<Integers, BigInt> counts;
  Integers type;
  for (const auto cursor = family.order().steps.cursor(0); const auto object = cursor->next();) {
    find_named(family.arrays, "cycle_type", "array").of_object(*object, type);
    ++counts[type];
  }
  EXPECT_EQ(counts.size(), 15U);
  for (auto [lengths, count] : counts) {
    std::map<std::int64_t, long> seen;
    for (const std::int64_t length : lengths) count *= length * ++seen[length];
    EXPECT_EQ(count, factorial(7));
  }
}

TEST(Dimension, SquaresAddUpToTheFactorialAndWideOnesFail) {
  for (const int n : {0, 1, 9, 34, 35, 38}) {
    const Family family = family_for_values("partitions", std::to_string(n));
    const Statistic& dimension = find_named(family.statistics, "dimension", "statistic");
    BigInt squares = 0;
    for (const auto cursor = family.order().steps.cursor(0); const auto parts = cursor->next();) {
      const BigInt exact = dimension.exactly(*parts);
      squares += exact * exact;
      if (exact.fits_slong_p()) {
        ASSERT_EQ(dimension.of_object(*parts), exact.get_si());
        ASSERT_TRUE(dimension.bounds.contains(exact.get_si()));
      } else {
        ASSERT_THROW(dimension.of_object(*parts), Error);
      }
    }
    EXPECT_EQ(squares, factorial(n)) << n;
  }
}

}  // namespace
}  // namespace rankwise::detail
