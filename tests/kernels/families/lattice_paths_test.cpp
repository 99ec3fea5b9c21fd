#include <algorithm>

#include "kernels/base/error.hpp"
#include "kernels/families/catalog.hpp"
#include "kernels/families/lattice_paths/content.hpp"
#include "kernels/families/lattice_paths/scut_ranks.hpp"
#include "tests/support/distribution.hpp"

namespace rankwise::detail::lattice_paths {
namespace {

using Counts = std::vector<std::int64_t>;

Family family_of(std::string_view name, std::string_view arguments) {
  return find_named(built_in_families(), name, "family").at(arguments);
}

std::int64_t total(const Family& family, std::string_view statistic) {
  std::int64_t sum = 0;
  for (const auto& [values, count] : joint_distribution(family, {statistic})) {
    sum += values[0] * count;
  }
  return sum;
}

void shift_left(Object& word, std::ptrdiff_t from, std::ptrdiff_t to) {
  std::rotate(word.begin() + to, word.begin() + from, word.begin() + from + 1);
}

// Williams's rule for all arrangements: one shift to the front.
void next_arrangement(Object& word) {
  const auto end = std::ranges::is_sorted_until(word, std::greater()) - word.begin();
  const bool beyond = end + 1 < std::ssize(word) && word[end + 1] <= word[end - 1];
  shift_left(word, std::min(beyond ? end + 1 : end, std::ssize(word) - 1), 0);
}

Objects arrangements_in_cool_lex(Object word) {
  std::ranges::sort(word, std::greater());
  Objects all;
  do {
    next_arrangement(word);
    all.push_back(word);
  } while (!std::ranges::is_sorted(word, std::greater()));
  return all;
}

bool is_shift_to_first_or_second(const Object& before, const Object& after) {
  for (std::ptrdiff_t from = 1; from < std::ssize(before); ++from) {
    for (const std::ptrdiff_t to : {0, 1}) {
      Object shifted = before;
      shift_left(shifted, from, to);
      if (shifted == after) return true;
    }
  }
  return false;
}

TEST(LatticePaths, OrdersFilterThoseOfAllArrangementsAndCoolLexShiftsOnce) {
  for (const Family& family :
       {family_of("lukasiewicz", "0,0,0,0,1,1,2,2,3"),
        family_of("lukasiewicz", "0,0,0,0,0,0,2,3,4"), family_of("motzkin", "10 --ups 3"),
        family_of("motzkin", "6 --ups 1"), family_of("ballot", "7 5")}) {
    SCOPED_TRACE(family.title());
    const Objects listed = listing(family, family.order("cool-lex"));
    Objects expected = arrangements_in_cool_lex(listed.front());
    std::erase_if(expected, [&](const Object& word) { return family.check(word).has_value(); });
    EXPECT_EQ(listed, expected);
    for (std::size_t i = 1; i < listed.size(); ++i) {
      ASSERT_TRUE(is_shift_to_first_or_second(listed[i - 1], listed[i])) << "step " << i;
    }
    std::ranges::sort(expected);
    EXPECT_EQ(listing(family, family.order("lex")), expected);
  }
}

TEST(LatticePaths, ScutsRankAllArrangements) {
  const Object content{1, 1, 2, 5, 5, 5, 7};
  const Objects all = arrangements_in_cool_lex(content);
  ASSERT_EQ(multinomial(Multiset::of(content)), all.size());
  for (std::size_t rank = 0; rank < all.size(); ++rank) {
    ASSERT_EQ(scut_rank(all[rank]), rank);
    ASSERT_EQ(scut_unrank(Multiset::of(content), rank), all[rank]);
  }
}

TEST(LatticePaths, CountsMeetTheirRecurrences) {
  const auto motzkin = [](int n) { return family_of("motzkin", std::to_string(n)).count(); };
  const auto schroder = [](int n) {
    return family_of("schroder-paths", std::to_string(n)).count();
  };
  for (const int n : {2, 3, 50, 1001}) {
    EXPECT_EQ((n + 2) * motzkin(n), (2 * n + 1) * motzkin(n - 1) + (3 * n - 3) * motzkin(n - 2));
    EXPECT_EQ((n + 1) * schroder(n), (6 * n - 3) * schroder(n - 1) - (n - 2) * schroder(n - 2));
  }
}

TEST(LatticePaths, StatisticsHaveTheirKnownDistributions) {
  const Family motzkin = family_of("motzkin", "6");
  EXPECT_EQ(distribution(motzkin, "ups"), (Counts{1, 15, 30, 5}));
  // 2^(n-1) paths stay at or below level 1, and one reaches n / 2.
  EXPECT_EQ(distribution(motzkin, "height"), (Counts{1, 31, 18, 1}));
  EXPECT_EQ(distribution(motzkin, "peaks").front(), 17);  // A004148
  EXPECT_EQ(total(motzkin, "area"), 190);                 // A057585

  const Family schroder = family_of("schroder-paths", "3");
  EXPECT_EQ(distribution(schroder, "ups"), (Counts{1, 6, 10, 5}));
  EXPECT_EQ(distribution(schroder, "peaks"), (Counts{5, 10, 6, 1}));
  // Areas 0, 1, 1, 2, 3 and 4.
  EXPECT_EQ(total(family_of("schroder-paths", "2"), "area"), 11);

  // Narayana and ballot numbers.
  EXPECT_EQ(distribution(family_of("ballot", "4 4"), "peaks"), (Counts{0, 1, 6, 6, 1}));
  EXPECT_EQ(distribution(family_of("ballot", "4 4"), "height"), (Counts{0, 1, 7, 5, 1}));
  EXPECT_EQ(distribution(family_of("lukasiewicz", "0,0,0,0,2,2,2,2"), "returns"),
            (Counts{0, 5, 5, 3, 1}));
  EXPECT_EQ(distribution(family_of("lukasiewicz", "0,0,1,3"), "returns"), (Counts{0, 4}));
}

TEST(LatticePaths, RefusesAContentWithTheWrongSum) {
  EXPECT_THROW(family_of("lukasiewicz", "2,2,0"), Error);
}

TEST(Chains, RowsFollowTheRecursiveDefinition) {
  std::vector<std::vector<std::string>> rows{{""}};
  for (int n = 1; n <= 9; ++n) {
    std::vector<std::vector<std::string>> longer;
    for (const std::vector<std::string>& row : rows) {
      std::vector<std::string> shrunk;
      std::vector<std::string> grown{row.front() + '0'};
      for (const std::string& string : row) {
        if (&string != &row.front()) shrunk.push_back(string + '0');
        grown.push_back(string + '1');
      }
      if (!shrunk.empty()) longer.push_back(shrunk);
      longer.push_back(grown);
    }
    rows = longer;

    const Family family = family_of("chains", std::to_string(n));
    const Objects listed = listing(family, family.order());
    ASSERT_EQ(listed.size(), rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      ASSERT_EQ(family.form().text(listed[i]), join(rows[i], " "));
      ASSERT_EQ(family.statistics.front().of_object(listed[i]), std::ssize(rows[i]));
    }
  }
}

}  // namespace
}  // namespace rankwise::detail::lattice_paths
