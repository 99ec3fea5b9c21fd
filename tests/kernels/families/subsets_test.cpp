// Subsets, combinations and compositions against definitions that share no code with them.

#include <algorithm>
#include <iterator>
#include <numeric>

#include "kernels/model/sampling.hpp"
#include "kernels/tiles/tile_reader.hpp"
#include "tests/support/built_in.hpp"
#include "tests/support/distribution.hpp"
#include "tests/support/refusal.hpp"

namespace rankwise::detail {
namespace {

Family combinations(int n, int k) {
  return built_in("combinations").at(fmt::format("{} {}", n, k));
}
Family all_subsets(int n) { return built_in("subsets").at(std::to_string(n)); }

Objects in_order(const Family& family, std::string_view order) {
  return listing(family, family.order(order));
}

std::vector<std::string> bit_words(const Family& family, std::string_view order) {
  std::vector<std::string> words;
  for (const Object& set : in_order(family, order)) words.push_back(family.form("bits").text(set));
  return words;
}

bool colex_less(const Object& a, const Object& b) {
  return std::lexicographical_compare(a.rbegin(), a.rend(), b.rbegin(), b.rend());
}

Objects revolving_door(int n, int k) {
  if (k == 0 || k > n) return Objects(k == 0 ? 1 : 0);
  Objects sets = revolving_door(n - 1, k);
  Objects with_n = revolving_door(n - 1, k - 1);
  for (Object& set : with_n) set.push_back(n);
  sets.insert(sets.end(), with_n.rbegin(), with_n.rend());
  return sets;
}

TEST(Sets, SortedOrdersAreSorted) {
  EXPECT_TRUE(std::ranges::is_sorted(in_order(all_subsets(9), "lex")));
  EXPECT_TRUE(std::ranges::is_sorted(in_order(all_subsets(9), "binary"), colex_less));
  for (const Family& family : {combinations(11, 4), built_in("compositions").at("7 5")}) {
    EXPECT_TRUE(std::ranges::is_sorted(in_order(family, "lex")));
    EXPECT_TRUE(std::ranges::is_sorted(in_order(family, "colex"), colex_less));
  }
}

TEST(Sets, RevolvingDoorFollowsItsRecurrence) {
  for (int k = 0; k <= 9; ++k) {
    EXPECT_EQ(in_order(combinations(9, k), "revolving-door"), revolving_door(9, k));
  }
}

TEST(Sets, SubsetsMatchLapeysFigure) {
  EXPECT_EQ(join(bit_words(all_subsets(4), "cool-lex"), " "),
            "0000 1000 1100 1110 1111 0111 1011 1101 0110 1010 0101 0011 1001 0100 0010 0001");
  // The figure writes the Gray code's fastest bit last.
  std::vector<std::string> gray = bit_words(all_subsets(4), "gray");
  for (std::string& word : gray) std::ranges::reverse(word);
  EXPECT_EQ(join(gray, " "),
            "0000 0001 0011 0010 0110 0111 0101 0100 1100 1101 1111 1110 1010 1011 1001 1000");
}

TEST(Sets, CoolLexMovesTheBitAfterTheFirstRise) {
  constexpr std::size_t kBits = 10;
  for (std::size_t k = 0; k <= kBits; ++k) {
    std::string word = std::string(k, '1') + std::string(kBits - k, '0');
    for (const std::string& listed : bit_words(combinations(kBits, k), "cool-lex")) {
      const std::size_t moved = std::min(std::min(word.find("01"), kBits) + 2, kBits - 1);
      word = word[moved] + word.substr(0, moved) + word.substr(moved + 1);
      ASSERT_EQ(listed, word);
    }
  }
}

void expect_changes(const Family& family, std::string_view order, std::size_t changed) {
  const std::unique_ptr<Cursor> cursor = family.order(order).steps.cursor(0);
  const Objects sets = in_order(family, order);
  cursor->next();
  for (std::size_t i = 1; i < sets.size(); ++i) {
    Object removed;
    Object added;
    std::ranges::set_difference(sets[i - 1], sets[i], std::back_inserter(removed));
    std::ranges::set_difference(sets[i], sets[i - 1], std::back_inserter(added));
    ASSERT_EQ(removed.size() + added.size(), changed);
    cursor->next();
    const Change change = cursor->change().value_or(Change{});
    ASSERT_EQ(change.removed, removed.empty() ? 0 : removed[0]);
    ASSERT_EQ(change.added, added.empty() ? 0 : added[0]);
  }
}

TEST(Sets, GrayStepsSayWhatChanged) {
  expect_changes(all_subsets(9), "gray", 1);
  for (int k = 1; k < 10; ++k) expect_changes(combinations(10, k), "revolving-door", 2);
}

TEST(Sets, SkippingExtensionsBoundsTheSize) {
  const Family family = all_subsets(6);
  for (std::size_t most = 0; most <= 6; ++most) {
    Objects expected = in_order(family, "lex");
    std::erase_if(expected, [&](const Object& set) { return set.size() > most; });
    Objects visited;
    const std::unique_ptr<Cursor> cursor = family.order("lex").steps.cursor(0);
    while (const std::optional<ObjectView> set = cursor->next()) {
      visited.emplace_back(set->begin(), set->end());
      ASSERT_TRUE(set->size() < most || cursor->skip_extensions());
    }
    EXPECT_EQ(visited, expected);
  }
}

TEST(Sets, StatisticsHaveKnownDistributions) {
  using Counts = std::vector<std::int64_t>;
  EXPECT_EQ(distribution(all_subsets(5), "size"), (Counts{1, 5, 10, 10, 5, 1}));
  EXPECT_EQ(distribution(all_subsets(4), "sum"), (Counts{1, 1, 1, 2, 2, 2, 2, 2, 1, 1, 1}));
  // A Gaussian binomial, after the least sum.
  EXPECT_EQ(distribution(combinations(5, 2), "sum"), (Counts{0, 0, 0, 1, 1, 2, 2, 2, 1, 1}));
  EXPECT_EQ(distribution(combinations(5, 3), "largest_gap"), (Counts{0, 3, 5, 2}));
  EXPECT_EQ(distribution(built_in("subsets").at("3 --weights 4,1,2"), "weight"), Counts(8, 1));
  EXPECT_EQ(distribution(built_in("compositions").at("4 3"), "zeros"), (Counts{3, 9, 3}));
  EXPECT_EQ(distribution(built_in("compositions").at("4 3"), "largest"), (Counts{0, 0, 6, 6, 3}));
}

TEST(Sets, ReadsElementsInAnyOrderButOnce) {
  const Family family = combinations(5, 3);
  for (const char* text : {"5 1 3", "{3, 5, 1}", "[1,3,5]"}) {
    EXPECT_EQ(family.read(text, family.form()), (Object{1, 3, 5}));
  }
  EXPECT_TRUE(refusal_of([&] { family.read("3 1 3", family.form()); }).ends_with("3 twice"));
  EXPECT_TRUE(refusal_of([&] { family.read("111", family.form("bits")); }).ends_with("have 5"));
}

TEST(Sets, RefusesWeightsThatDoNotFit) {
  const auto refusal = [](const FamilyType& type, const std::string& arguments) {
    return refusal_of([&] { type.at(arguments); });
  };
  EXPECT_TRUE(refusal(built_in("subsets"), "3 --weights 1,2").starts_with("--weights gives 2"));
  EXPECT_TRUE(refusal(built_in("subsets"), "2 --weights 1,2.5").starts_with("each weight"));
  const std::string heavy = " --weights 9223372036854775807,1";
  EXPECT_TRUE(refusal(built_in("subsets"), "2" + heavy).starts_with("a set could weigh"));
  EXPECT_TRUE(refusal(built_in("combinations"), "2 2" + heavy).starts_with("a set could weigh"));
  EXPECT_EQ(refusal(built_in("combinations"), "2 1" + heavy), "(not refused)");
}

TEST(Sets, CountsLongProducts) {
  EXPECT_EQ(combinations(1'000'000, 3000).count(), binomial(1'000'000, 3000));
  EXPECT_EQ(combinations(1'000'000, 997'000).count(), binomial(1'000'000, 3000));
}

TEST(Sets, RanksSparseSetsByTheirBinomials) {
  for (const auto& [n, k] : {std::pair{1'000'000'000, 5}, {1'000'000'000, 60}, {5000, 100}}) {
    const Family family = combinations(n, k);
    for (Object set : walk(sample_order(family, 1), 0, 10).objects) {
      for (const int packed : {0, k / 2}) {
        std::iota(set.begin(), set.begin() + packed, 1);
        BigInt rank = 0;
        for (int i = 0; i < k; ++i) rank += binomial(set[i] - 1, i + 1);
        ASSERT_EQ(family.order("colex").rank(set), rank);
        for (const Order& order : family.orders) ASSERT_EQ(order.unrank(order.rank(set)), set);
      }
    }
  }
}

// Too wide for the conformance suite, which writes every set in bits. Each window passes from one
// block of last elements to another, and ends a head or the family.
TEST(Sets, WideTilesHoldTheCursorsSets) {
  constexpr std::size_t kWindow = 70'000;
  for (const auto& [n, k] :
       {std::pair{65'535, 2}, {65'536, 3}, {1'200'000, 2}, {1'000'000'000, 1}}) {
    const Family family = combinations(n, k);
    const std::unique_ptr<TileStream> stream = family.open(family.order());
    TileReader reader(family.coding);
    const BigInt last = family.count() - kWindow;
    for (const BigInt& from : {BigInt(0), BigInt(n - 40'000), last}) {
      const Objects sets = walk(family.order(), from, kWindow).objects;
      stream->seek(from);
      for (std::size_t done = 0; done < sets.size(); done += reader.tile().size) {
        reader.open(stream->next(std::min(kTileLanes, sets.size() - done)));
        ASSERT_GT(reader.tile().size, 0);
        for (const Statistic& statistic : family.statistics) {
          if (!statistic.unavailable.empty()) continue;
          Column column(statistic.bounds, width_for(n));
          statistic.of_tile(reader.tile(), column);
          for (std::size_t lane = 0; lane < reader.tile().size; ++lane) {
            ASSERT_TRUE(std::ranges::equal(reader.object(lane), sets[done + lane]));
            ASSERT_EQ(column.get(lane), statistic.of_object(sets[done + lane]));
          }
        }
      }
    }
    EXPECT_EQ(stream->next(kTileLanes).size, 0);
  }
}

// Weights next to a power of two fill the pieces that wide sums are cut into, on either side of 0.
TEST(Sets, WeightsOfEveryLengthAreSummedExactlyInLanes) {
  constexpr int kElements = 7;
  for (int bits = 28; bits <= 60; ++bits) {
    for (const std::int64_t sign : {1, -1}) {
      for (const std::int64_t less : {0, 1}) {
        std::vector<std::int64_t> weights(kElements, sign * ((std::int64_t{1} << bits) - less));
        if (bits % 2 == 0) weights[3] = 5 - weights[3];
        std::string arguments = fmt::format("{} --weights ", kElements);
        for (const std::int64_t each : weights) arguments += fmt::format("{},", each);
        arguments.pop_back();
        const Family family = built_in("subsets").at(arguments);
        const Statistic& weight = find_named(family.statistics, "weight", "statistic");
        const std::unique_ptr<TileStream> stream = family.open(family.order());
        stream->seek(0);
        TileReader reader(family.coding);
        reader.open(stream->next(kTileLanes));
        ASSERT_EQ(reader.tile().size, 1 << kElements);
        Column column(weight.bounds);
        weight.of_tile(reader.coded(), column);
        for (std::size_t lane = 0; lane < reader.tile().size; ++lane) {
          std::int64_t sum = 0;
          for (const Symbol element : reader.object(lane)) sum += weights[element - 1];
          ASSERT_EQ(column.get(lane), sum) << weights[0];
        }
      }
    }
  }
}

}  // namespace
}  // namespace rankwise::detail
