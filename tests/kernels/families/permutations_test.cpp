#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <random>

#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/permutations/permutations.hpp"
#include "kernels/tiles/instruction_set.hpp"
#include "kernels/tiles/tile_reader.hpp"
#include "tests/support/built_in.hpp"

namespace rankwise::detail {
namespace {

Family permutations_of(int n) { return built_in("permutations").at(std::to_string(n)); }

using permutations::identity;

Object shuffled(int n, std::mt19937& random) {
  Object x = identity(n);
  std::ranges::shuffle(x, random);
  return x;
}

// Close to the identity, so that it avoids some patterns.
Object nearly_sorted(int n, std::mt19937& random) {
  Object x = identity(n);
  for (int swaps = 0; swaps < 2 && n > 0; ++swaps) std::swap(x[random() % n], x[random() % n]);
  return x;
}

Statistic function(const Family& family, std::string_view name, std::string_view argument) {
  return find_named(family.functions, name, "function").make(argument);
}

std::map<std::string, std::int64_t> by_definition(const Object& x) {
  std::map<std::string, std::int64_t> value;
  std::vector<std::int64_t> ending_at(x.size(), 1);
  for (int j = 0; j < std::ssize(x); ++j) {
    for (int i = 0; i < j; ++i) {
      if (x[i] > x[j]) ++value["inversions"];
      if (x[i] < x[j]) ending_at[j] = std::max(ending_at[j], ending_at[i] + 1);
    }
    value["longest_increasing"] = std::max(value["longest_increasing"], ending_at[j]);
    if (j > 0 && x[j - 1] > x[j]) {
      ++value["descents"];
      value["major_index"] += j;
    }
    if (x[j] == j + 1) ++value["fixed_points"];
    if (x[j] > j + 1) ++value["excedances"];
    Object orbit{j + 1};
    while (x[orbit.back() - 1] != j + 1) orbit.push_back(x[orbit.back() - 1]);
    if (std::ranges::min(orbit) == j + 1) ++value["cycles"];
    value["longest_cycle"] = std::max(value["longest_cycle"], std::ssize(orbit));
  }
  return value;
}

bool some_subset_matches(const Object& x, const Object& pattern) {
  for (unsigned subset = 0; subset < 1U << x.size(); ++subset) {
    Object chosen;
    for (std::size_t i = 0; i < x.size(); ++i) {
      if ((subset >> i & 1) != 0) chosen.push_back(x[i]);
    }
    bool same = chosen.size() == pattern.size();
    for (std::size_t j = 0; same && j < chosen.size(); ++j) {
      for (std::size_t i = 0; i < j; ++i) {
        same = same && (chosen[i] < chosen[j]) == (pattern[i] < pattern[j]);
      }
    }
    if (same) return true;
  }
  return false;
}

std::string with_commas(const Object& pattern) {
  std::string text = permutations_of(0).form().text(pattern);
  std::ranges::replace(text, ' ', ',');
  return text;
}

// Holds a kernel to its twin in every lane width that can hold the statistic.
void expect_twins_agree(const Family& family, const Statistic& statistic, const Tile& tile) {
  TileReader reader(family.coding);
  reader.open(tile);
  std::vector<std::int64_t> expected(tile.size);
  for (std::size_t lane = 0; lane < tile.size; ++lane) {
    expected[lane] = statistic.of_object(reader.object(lane));
  }
  for (const LaneWidth width : {LaneWidth::one, LaneWidth::two, LaneWidth::four}) {
    if (width < width_for(family.coding.largest)) continue;
    Column column(statistic.bounds, width);
    statistic.of_tile(reader.coded(), column);
    for (std::size_t lane = 0; lane < tile.size; ++lane) {
      ASSERT_EQ(column.get(lane), expected[lane])
          << statistic.name << " of " << family.form().text(reader.object(lane)) << " in "
          << current_instruction_set() << ", width " << static_cast<int>(width);
    }
  }
}

std::vector<Statistic> with_random_patterns(const Family& family, std::mt19937& random) {
  std::vector<Statistic> all = family.statistics;
  for (int length = 1; length <= (family.length.most < 30 ? 8 : 4); ++length) {
    all.push_back(function(family, length % 2 == 0 ? "avoids" : "contains",
                           with_commas(shuffled(length, random))));
  }
  return all;
}

class PermutationKernels : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override { use_instruction_set(GetParam()); }
  void TearDown() override { use_instruction_set(instruction_sets().front()); }
};

INSTANTIATE_TEST_SUITE_P(Each, PermutationKernels, testing::ValuesIn(instruction_sets()));

TEST_P(PermutationKernels, AgreeWithTwinsBehindAHead) {
  std::mt19937 random(1);
  for (const int n : {0, 1, 2, 5, 7, 8, 9, 10, 11, 12, 13, 16, 23, 24, 130, 255, 256, 300, 363}) {
    const Family family = permutations_of(n);
    const auto tiles = family.open(family.order());
    for (int round = 0; round < (n < 30 ? 8 : 2); ++round) {
      tiles->seek(
          family.order().rank(round % 2 == 0 ? shuffled(n, random) : nearly_sorted(n, random)));
      const Tile tile = tiles->next(n < 30 ? 300 : 70);
      ASSERT_GT(tile.size, 0U);
      for (const Statistic& statistic : with_random_patterns(family, random)) {
        expect_twins_agree(family, statistic, tile);
      }
    }
  }
}

// The tiles of permutations by cycles have alphabets that do not ascend, and both have deep tails.
TEST_P(PermutationKernels, AgreeWithTwinsOnRestrictedFamilies) {
  std::mt19937 random(7);
  for (const FamilyType& type :
       {built_in("permutations-by-cycles"), built_in("permutations-by-runs")}) {
    for (const char* arguments : {"10 3", "14 2", "16 13"}) {
      const Family family = type.at(arguments);
      const auto tiles = family.open(family.order());
      for (int fifth = 1; fifth < 5; ++fifth) {
        tiles->seek(family.count() * fifth / 5);
        const Tile tile = tiles->next(200);
        for (const Statistic& statistic : with_random_patterns(family, random)) {
          expect_twins_agree(family, statistic, tile);
        }
      }
    }
  }
}

TEST_P(PermutationKernels, AgreeWithTwinsOnWholeObjects) {
  std::mt19937 random(2);
  for (const int n : {0, 1, 3, 7, 12, 15, 16, 17, 33, 63, 64}) {
    const Family family = permutations_of(n);
    ObjectList objects;
    for (int pair = 0; pair < 40; ++pair) {
      objects.push_back(shuffled(n, random));
      objects.push_back(nearly_sorted(n, random));
    }
    for (const Statistic& statistic : with_random_patterns(family, random)) {
      expect_twins_agree(family, statistic, {.size = objects.size(), .objects = &objects});
    }
  }
}

TEST_P(PermutationKernels, CountTheKnownAvoiders) {
  // OEIS A000108, A005802, A022558 and A061552, at n = 9.
  const std::map<std::string, std::int64_t> known = {
      {"231", 4862}, {"321", 4862}, {"1234", 94359}, {"1342", 91245}, {"1324", 94776}};
  const Family family = permutations_of(9);
  for (const auto& [pattern, expected] : known) {
    const Statistic avoids = function(family, "avoids", pattern);
    const auto tiles = family.open(family.order());
    tiles->seek(0);
    Column column(avoids.bounds);
    std::int64_t avoiders = 0;
    for (Tile tile = tiles->next(kTileLanes); tile.size > 0; tile = tiles->next(kTileLanes)) {
      avoids.of_tile(tile, column);
      for (std::size_t lane = 0; lane < tile.size; ++lane) avoiders += column.get(lane);
    }
    EXPECT_EQ(avoiders, expected) << pattern;
  }
}

TEST(Permutations, StatisticsFollowTheirDefinitions) {
  std::mt19937 random(3);
  for (int n = 0; n < 140; ++n) {
    const Object x = shuffled(n, random);
    auto expected = by_definition(x);
    for (const Statistic& statistic : permutations_of(n).statistics) {
      EXPECT_EQ(statistic.of_object(x), expected[statistic.name]) << statistic.name << " " << n;
    }
  }
}

TEST(Permutations, StatisticsServeAMillionElements) {
  constexpr std::int64_t kSize = 1'000'000;
  const Family family = permutations_of(kSize);
  Object reversed = identity(kSize);
  std::ranges::reverse(reversed);
  const std::map<std::string, std::int64_t> expected = {{"inversions", kSize * (kSize - 1) / 2},
                                                        {"major_index", kSize * (kSize - 1) / 2},
                                                        {"descents", kSize - 1},
                                                        {"cycles", kSize / 2},
                                                        {"longest_cycle", 2},
                                                        {"fixed_points", 0},
                                                        {"excedances", kSize / 2},
                                                        {"longest_increasing", 1}};
  for (const Statistic& statistic : family.statistics) {
    EXPECT_EQ(statistic.of_object(reversed), expected.at(statistic.name)) << statistic.name;
  }
  std::mt19937 random(4);
  EXPECT_EQ(function(family, "contains", "25314").of_object(shuffled(kSize, random)), 1);
}

TEST(Permutations, ContainmentEqualsTryingEverySubset) {
  std::mt19937 random(5);
  const Family family = permutations_of(0);
  for (int round = 0; round < 2000; ++round) {
    const Object x = shuffled(round % 10, random);
    const Object pattern = shuffled(1 + round % 7, random);
    ASSERT_EQ(function(family, "contains", with_commas(pattern)).of_object(x) == 1,
              some_subset_matches(x, pattern))
        << with_commas(pattern) << " in " << with_commas(x);
  }
}

TEST(Permutations, MalformedPatternsAreRefused) {
  const Family family = permutations_of(5);
  for (const char* text : {"", "0", "13", "1224", "1,,2", "1 2", "12a", "-1", "12345678910"}) {
    EXPECT_THROW(function(family, "avoids", text), Error) << text;
  }
  EXPECT_THROW(function(family, "avoids", with_commas(identity(101))), Error);
  EXPECT_EQ(function(family, "contains", with_commas(identity(100))).of_object(identity(100)), 1);
}

TEST(Permutations, TilesAndCursorFollowTheStandardLibrary) {
  for (const int n : {8, 30, 300}) {
    const Family family = permutations_of(n);
    const BigInt start = family.count() - 12'000;
    Object expected = family.order().unrank(start);
    const auto cursor = family.order().steps.cursor(start);
    const auto tiles = family.open(family.order());
    tiles->seek(start);
    TileReader reader(family.coding);
    std::size_t seen = 0;
    for (Tile tile = tiles->next(999); tile.size > 0; tile = tiles->next(999)) {
      reader.open(tile);
      for (std::size_t lane = 0; lane < tile.size; ++lane, ++seen) {
        ASSERT_TRUE(std::ranges::equal(reader.object(lane), expected));
        ASSERT_TRUE(std::ranges::equal(cursor->next().value_or(ObjectView()), expected));
        std::ranges::next_permutation(expected);
      }
    }
    EXPECT_EQ(seen, 12'000U);
    EXPECT_FALSE(cursor->next());
    EXPECT_EQ(tiles->next(999).size, 0U);
  }
}

TEST(Permutations, RankCountsTheSmallerPermutations) {
  std::mt19937 random(6);
  for (const int n : {0, 1, 20, 21, 32, 33, 64, 65, 127, 128, 1000}) {
    const Object x = shuffled(n, random);
    BigInt smaller = 0;
    for (int i = 0; i < n; ++i) {
      smaller += factorial(n - 1 - i) *
                 std::count_if(x.begin() + i, x.end(), [&](Symbol later) { return later < x[i]; });
    }
    const Family family = permutations_of(n);
    EXPECT_EQ(family.order().rank(x), smaller);
    EXPECT_EQ(family.order().unrank(smaller), x);
    EXPECT_EQ(family.order().unrank(0), identity(n));
  }
  EXPECT_THROW(permutations_of(10'000'000).order().unrank(0), Error);
}

TEST(Permutations, CycleForm) {
  const Family family = permutations_of(5);
  const Form& cycles = family.form("cycles");
  const Object x = {4, 2, 1, 3, 5};
  EXPECT_EQ(cycles.text(x), "(1 4 3)(2)(5)");
  EXPECT_EQ(family.read("(1 4 3)(2)(5)", cycles), x);
  EXPECT_EQ(family.read(" (5) (3,1,4)", cycles), x);
  EXPECT_EQ(family.read("()", cycles), identity(5));
  for (const char* text : {"1 2", "(1 2", "((1 2))", "(1 2)(2 3)", "(0 1)", "(1 6)", "(1)2"}) {
    EXPECT_THROW(family.read(text, cycles), Error) << text;
  }
  EXPECT_EQ(family.form("findstat").text(x), "[4,2,1,3,5]");
  EXPECT_THROW(family.read("1 2 2 4 5", family.form()), Error);
}

}  // namespace
}  // namespace rankwise::detail
