// The Gray orders of permutations, multisets, and the permutations with k cycles or runs.

#include <gtest/gtest.h>

#include <algorithm>

#include "kernels/families/lattice_paths/scut_ranks.hpp"
#include "kernels/families/permutations/permutations.hpp"
#include "kernels/model/sampling.hpp"
#include "tests/support/built_in.hpp"
#include "tests/support/distribution.hpp"
#include "tests/support/refusal.hpp"

namespace rankwise::detail {
namespace {

using permutations::identity;

Objects listed(const Family& family, std::string_view order = {}) {
  return listing(family, family.order(order));
}

Family of_size(int n) { return built_in("permutations").at(std::to_string(n)); }

Family multiset(const Object& symbols) {
  std::vector<std::string> typed;
  for (const Symbol symbol : symbols) typed.push_back(std::to_string(symbol));
  return built_in("multiset-permutations").at(join(typed, ","));
}

Family by_cycles(int n, int k) {
  return built_in("permutations-by-cycles").at(fmt::format("{} {}", n, k));
}

Family by_runs(int n, int k) {
  return built_in("permutations-by-runs").at(fmt::format("{} {}", n, k));
}

std::int64_t value_of(const Family& family, std::string_view name, ObjectView object) {
  return find_named(family.statistics, name, "statistic").of_object(object);
}

TEST(PermutationOrders, PlainChangesSweepTheLargestValue) {
  Objects expected{{}};
  for (int n = 1; n <= 7; ++n) {
    Objects longer;
    for (std::size_t i = 0; i < expected.size(); ++i) {
      for (int step = 0; step < n; ++step) {
        Object& x = longer.emplace_back(expected[i]);
        x.insert(x.begin() + (i % 2 == 0 ? n - 1 - step : step), n);
      }
    }
    expected = longer;
    ASSERT_EQ(listed(of_size(n), "plain-changes"), expected);
  }
}

// Equation 1 of Nijenhuis and Wilf's chapter 7.
TEST(PermutationOrders, TranspositionsFollowTheRecursion) {
  Objects expected{{}};
  for (int n = 1; n <= 7; ++n) {
    Objects longer;
    for (int last = n; last > 0; --last, std::ranges::reverse(expected)) {
      for (Object x : expected) {
        for (Symbol& entry : x) entry += entry >= last ? 1 : 0;
        x.push_back(last);
        longer.push_back(x);
      }
    }
    expected = longer;
    ASSERT_EQ(listed(of_size(n), "transposition"), expected);
  }
}

void check_swaps(const Order& order, const BigInt& start) {
  const auto cursor = order.steps.cursor(start);
  Object x = order.unrank(start);
  cursor->next();
  for (int step = 1; step < 720; ++step) {
    const ObjectView next = cursor->next().value_or(ObjectView());
    const auto [left, right] = cursor->change().value_or(Change{}).swapped;
    ASSERT_TRUE(0 < left && left < right && right <= std::ssize(x));
    ASSERT_TRUE(order.name != "plain-changes" || right == left + 1);
    std::swap(x[left - 1], x[right - 1]);
    ASSERT_TRUE(std::ranges::equal(x, next)) << order.name << ", step " << step;
  }
}

TEST(PermutationOrders, EachStepIsTheSwapThatItReports) {
  for (const std::string_view name : {"plain-changes", "transposition"}) {
    check_swaps(of_size(6).order(name), 0);
    check_swaps(of_size(40).order(name), factorial(39) * 7 - 300);
  }
}

// Lapey's section 3.3, on an array.
Object shifted(Object x) {
  const auto increase = std::ranges::is_sorted_until(x, std::greater());
  auto moved = x.end() - 1;
  if (x.end() - increase >= 2) moved = increase[1] > increase[-1] ? increase : increase + 1;
  std::rotate(x.begin(), moved, moved + 1);
  return x;
}

TEST(PermutationOrders, CoolLexShiftsByWilliamsRule) {
  for (const Family& family :
       {of_size(6), multiset({1, 1, 2, 2, 3}), multiset({9, 0, 4, 4, 9, 0, 9})}) {
    const Objects all = listed(family, "cool-lex");
    ASSERT_TRUE(std::ranges::is_sorted(all.back(), std::greater()));
    for (std::size_t i = 0; i < all.size(); ++i)
      ASSERT_EQ(shifted(all[i]), all[(i + 1) % all.size()]);
  }
}

TEST(MultisetPermutations, CoolLexRanksAgreeWithTheGeneralMethod) {
  std::mt19937 random(1);
  for (const unsigned kinds : {2, 5, 50}) {
    Object word(60);
    for (Symbol& symbol : word) symbol = static_cast<Symbol>(random() % kinds);
    EXPECT_EQ(multiset(word).order("cool-lex").rank(word), lattice_paths::scut_rank(word));
  }
}

TEST(MultisetPermutations, LexIsSortedWhateverWasTyped) {
  const Objects all = listed(multiset({300, 2, 2, 300, 0, 2}));
  EXPECT_EQ(all.size(), 60);
  EXPECT_TRUE(std::ranges::is_sorted(all));
}

TEST(MultisetPermutations, StatisticsHaveTheirKnownDistributions) {
  // The q-multinomial [5; 2, 2, 1], and Simon Newcomb's numbers.
  const Family family = multiset({1, 1, 2, 2, 3});
  const std::vector<std::int64_t> gaussian{1, 2, 4, 5, 6, 5, 4, 2, 1};
  EXPECT_EQ(distribution(family, "inversions"), gaussian);
  EXPECT_EQ(distribution(family, "major_index"), gaussian);
  EXPECT_EQ(distribution(family, "descents"), (std::vector<std::int64_t>{1, 12, 15, 2}));
}

TEST(MultisetPermutations, TwoThousandSymbols) {
  std::mt19937 random(2);
  for (const auto& [kinds, unit] : {std::pair{3U, 1U}, {1500U, 600'000U}}) {
    Object word(2000);
    for (Symbol& symbol : word) symbol = static_cast<Symbol>(random() % kinds * unit);
    const Family family = multiset(word);
    std::int64_t pairs = 0;
    for (std::size_t j = 0; j < word.size(); ++j) {
      for (std::size_t i = 0; i < j; ++i) pairs += word[i] > word[j] ? 1 : 0;
    }
    EXPECT_EQ(value_of(family, "inversions", word), pairs);
    for (const Order& order : family.orders) {
      if (kinds > 3 && order.name == "cool-lex") continue;
      const BigInt rank = order.rank(word);
      const Objects window = walk(order, rank, 50).objects;
      EXPECT_EQ(window.front(), word);
      EXPECT_EQ(order.unrank(rank + 49), window.back());
    }
  }
}

TEST(RestrictedPermutations, CountsFollowTheirRecurrences) {
  constexpr int kSize = 60;
  std::vector<BigInt> stirling(kSize + 2);
  stirling[0] = 1;
  std::vector<BigInt> eulerian = stirling;
  for (int n = 1; n <= kSize; ++n) {
    for (int k = n; k > 0; --k) {
      stirling[k] = (n - 1) * stirling[k] + stirling[k - 1];
      eulerian[k] = k * eulerian[k] + (n - k + 1) * eulerian[k - 1];
    }
    stirling[0] = eulerian[0] = 0;
    for (int k = 0; k <= n + 1; ++k) {
      ASSERT_EQ(by_cycles(n, k).count(), stirling[k]);
      ASSERT_EQ(by_runs(n, k).count(), eulerian[k]);
    }
  }
}

TEST(RestrictedPermutations, RunsAreASublistOfLex) {
  const Family all = of_size(7);
  std::vector<Objects> expected(7);
  for (const Object& x : listed(all)) expected[value_of(all, "descents", x)].push_back(x);
  for (int k = 1; k <= 7; ++k) EXPECT_EQ(listed(by_runs(7, k)), expected[k - 1]);
}

void swap_onward(Object x, std::size_t place, int stays, std::vector<Objects>& by_stays) {
  if (place == x.size()) {
    by_stays[stays].push_back(x);
    return;
  }
  for (std::size_t later = place + 1; later < x.size(); ++later) {
    Object swapped = x;
    std::swap(swapped[place], swapped[later]);
    swap_onward(swapped, place + 1, stays, by_stays);
  }
  swap_onward(std::move(x), place + 1, stays + 1, by_stays);
}

TEST(RestrictedPermutations, CyclesGoByTheirSwaps) {
  std::vector<Objects> expected(8);
  swap_onward(identity(7), 0, 0, expected);
  for (int k = 1; k <= 7; ++k) EXPECT_EQ(listed(by_cycles(7, k)), expected[k]);
}

TEST(RestrictedPermutations, RankTypicalLongObjects) {
  for (const Family& family : {by_runs(130, 64), by_runs(130, 100), by_cycles(400, 150)}) {
    for (const Object& x : walk(sample_order(family, 3), 0, 2).objects) {
      ASSERT_EQ(family.check(x), std::nullopt);
      EXPECT_EQ(family.order().unrank(family.order().rank(x)), x);
    }
  }
}

TEST(RestrictedPermutations, NameWhatIsWrong) {
  EXPECT_EQ(by_runs(3, 1).check(Object{2, 1, 3}), "its number of runs is 2, but must be 1");
  EXPECT_EQ(by_cycles(3, 1).check(Object{2, 1, 3}), "its number of cycles is 2, but must be 1");
  EXPECT_NE(refusal_of([] {
              by_runs(2001, 2).order().unrank(BigInt(1) << 64);
            }).find("limited to size 2000"),
            std::string::npos);
}

}  // namespace
}  // namespace rankwise::detail
