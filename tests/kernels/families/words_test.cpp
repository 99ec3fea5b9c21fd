// What the conformance suite cannot know of the families of words: their orders, and statistics
// that are held to other definitions.

#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"

namespace rankwise::detail {
namespace {

Family word_family(std::string_view name, std::string_view arguments) {
  return find_named(built_in_families(), name, "family").at(arguments);
}

std::vector<Object> all_words(const Family& family, std::string_view order = {}) {
  std::vector<Object> words;
  const std::unique_ptr<Cursor> cursor = family.order(order).steps.cursor(0);
  while (const auto word = cursor->next()) words.emplace_back(word->begin(), word->end());
  return words;
}

std::int64_t value_on_word(const Family& family, std::string_view statistic, const Object& word) {
  return find_named(family.statistics, statistic, "statistic").of_object(word);
}

TEST(WordFamilies, DefaultOrdersAreLexicographic) {
  for (const char* name : {"tuples", "involutions", "matchings", "rational-dyck", "necklaces",
                           "signed-permutations", "parking-functions", "linear-extensions"}) {
    const FamilyType& type = find_named(built_in_families(), name, "family");
    for (const std::string& arguments : type.trials.small) {
      const Family family = type.at(arguments);
      EXPECT_TRUE(family.count() == 0 || std::ranges::is_sorted(all_words(family)))
          << family.title();
    }
  }
}

TEST(WordFamilies, GrayTuplesReflect) {
  EXPECT_EQ(
      all_words(word_family("tuples", "2,1,3"), "gray"),
      (std::vector<Object>{{0, 0, 0}, {0, 0, 1}, {0, 0, 2}, {1, 0, 2}, {1, 0, 1}, {1, 0, 0}}));
}

TEST(WordFamilies, JointDistributionsAreSymmetric) {
  for (const auto& [name, arguments, one, other] :
       {std::array{"parking-functions", "6", "area", "dinv"},
        std::array{"rational-dyck", "7 10", "area", "dinv"},
        std::array{"rational-dyck", "11 5", "area", "dinv"},
        std::array{"rational-dyck", "6 9", "area", "dinv"},
        std::array{"rational-dyck", "8 4", "area", "dinv"},
        std::array{"involutions", "9", "crossings", "nestings"}}) {
    const Family family = word_family(name, arguments);
    std::map<std::pair<std::int64_t, std::int64_t>, int> table, transposed;
    for (const Object& word : all_words(family)) {
      const std::int64_t q = value_on_word(family, one, word);
      const std::int64_t t = value_on_word(family, other, word);
      ++table[{q, t}];
      ++transposed[{t, q}];
    }
    EXPECT_EQ(table, transposed) << family.title();
  }
}

TEST(WordFamilies, ParkingDinvIsSages) {
  EXPECT_EQ(value_on_word(word_family("parking-functions", "7"), "dinv", {6, 1, 5, 2, 2, 1, 5}), 6);
  const Family four = word_family("parking-functions", "4");
  EXPECT_EQ(value_on_word(four, "dinv", {3, 1, 1, 4}), 3);
  EXPECT_EQ(value_on_word(four, "dinv", {4, 1, 1, 1}), 1);
  EXPECT_EQ(value_on_word(four, "dinv", {2, 1, 4, 1}), 2);
}

TEST(WordFamilies, SquarePathsHaveTheStatisticsOfDyckWords) {
  const Family square = word_family("rational-dyck", "7 7");
  const Family dyck_words = word_family("dyck", "7");
  for (const Object& path : all_words(square)) {
    for (const char* statistic : {"area", "dinv"}) {
      ASSERT_EQ(value_on_word(square, statistic, path), value_on_word(dyck_words, statistic, path));
    }
  }
}

TEST(WordFamilies, CrossingsAreNotNestings) {
  const Family family = word_family("involutions", "5");
  EXPECT_EQ(value_on_word(family, "crossings", {4, 5, 3, 1, 2}), 1);
  EXPECT_EQ(value_on_word(family, "nestings", {4, 5, 3, 1, 2}), 0);
  EXPECT_EQ(value_on_word(family, "nestings", {5, 4, 3, 2, 1}), 1);
}

// The length is the distance from the identity, and a descent is a generator that shortens it.
TEST(WordFamilies, SignedLengthsAndDescentsAreCoxeters) {
  const Family family = word_family("signed-permutations", "4");
  const auto times = [](Object word, std::size_t generator) {
    if (generator == 0) word[0] = -word[0];
    if (generator > 0) std::swap(word[generator - 1], word[generator]);
    return word;
  };
  std::vector<Object> reached = {{1, 2, 3, 4}};
  std::map<Object, int> distance{{reached.front(), 0}};
  for (std::size_t next = 0; next < reached.size(); ++next) {
    const Object word = reached[next];
    int descents = 0;
    for (std::size_t generator = 0; generator < word.size(); ++generator) {
      const auto [entry, is_new] = distance.emplace(times(word, generator), distance[word] + 1);
      if (is_new) reached.push_back(entry->first);
      if (entry->second < distance[word]) ++descents;
    }
    ASSERT_EQ(value_on_word(family, "length", word), distance[word]);
    ASSERT_EQ(value_on_word(family, "descents", word), descents);
  }
  EXPECT_EQ(family.count(), reached.size());
}

TEST(WordFamilies, NecklacesAreTheLeastOfTheirRotations) {
  const Family family = word_family("necklaces", "6 3");
  for (const Object& word : all_words(word_family("tuples", "3,3,3,3,3,3"))) {
    Object least = word;
    Object turned = word;
    for (std::size_t turn = 0; turn < word.size(); ++turn) {
      std::ranges::rotate(turned, turned.begin() + 1);
      least = std::min(least, turned);
    }
    ASSERT_EQ(!family.check(word), least == word);
  }
}

TEST(WordFamilies, ExtensionsOfAGridAreTableaux) {
  const FamilyType& type = find_named(built_in_families(), "linear-extensions", "family");
  EXPECT_EQ(type.at(type.trials.benchmark).count(), word_family("tableaux", "5,5,5,5,5").count());
}

TEST(WordFamilies, APosetHasArcsAndNoCycle) {
  for (const char* graph :
       {"'digraph 4 1-2 2-3 3-4 4-2'", "'digraph 1 1-1'", "path:3", "'digraph 257'"}) {
    EXPECT_THROW(word_family("linear-extensions", graph), Error) << graph;
  }
}

}  // namespace
}  // namespace rankwise::detail
