#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <random>
#include <rankwise/algebra.hpp>

#include "kernels/base/big.hpp"

namespace rankwise::calc {
namespace {

unsigned mask_of_set(ObjectView set) {
  unsigned mask = 0;
  for (const int element : set) mask |= 1U << (element - 1);
  return mask;
}

TEST(CalcMonotone, FindsTheMinimalSetsWithinTheBound) {
  std::mt19937 random(6);
  for (int trial = 0; trial < 240; ++trial) {
    const int n = trial % 12;
    std::vector<unsigned> seeds(random() % 9);
    for (unsigned& seed : seeds) seed = random() % (1U << n);
    const auto holds = [&](unsigned set) {
      return std::ranges::any_of(seeds, [&](unsigned seed) { return (seed & ~set) == 0; });
    };
    std::vector<unsigned> expected;
    for (unsigned set = 0; set < 1U << n; ++set) {
      bool minimal = holds(set);
      for (unsigned rest = set; rest != 0; rest &= rest - 1)
        minimal &= !holds(set ^ (rest & -rest));
      if (minimal) expected.push_back(set);
    }
    std::vector<unsigned> found;
    std::uint64_t calls = 0;
    const std::uint64_t evaluations = learn_monotone(
        n, [&](ObjectView set) { return ++calls, holds(mask_of_set(set)); },
        [&](ObjectView set) { found.push_back(mask_of_set(set)); });
    EXPECT_EQ(found, expected);
    EXPECT_EQ(evaluations, calls);
    EXPECT_LE(evaluations, detail::binomial(n + 1, n / 2 + 1));
  }
}

TEST(CalcMonotone, MajorityAttainsTheBound) {
  for (int n = 0; n < 14; ++n) {
    const auto majority = [n](ObjectView set) { return std::ssize(set) > n / 2; };
    EXPECT_EQ(learn_monotone(n, majority, [](ObjectView) {}), detail::binomial(n + 1, n / 2 + 1));
  }
  EXPECT_THROW(learn_monotone(31, {}, {}), rankwise::Error);
}

TEST(CalcMonotone, RefusesJustWhenTheEvaluationsConflict) {
  std::mt19937 random(7);
  int refusals = 0;
  for (int trial = 0; trial < 900; ++trial) {
    const int n = trial % 9;
    std::map<unsigned, bool> answers;
    const auto noisy = [&](ObjectView set) {
      return answers[mask_of_set(set)] = (std::ssize(set) > n / 2) != (random() % 6 == 0);
    };
    bool refused = false;
    try {
      learn_monotone(n, noisy, [](ObjectView) {});
    } catch (const rankwise::Error&) {
      refused = true;
      ++refusals;
    }
    bool conflict = false;
    for (const auto& [a, a_holds] : answers) {
      for (const auto& [b, b_holds] : answers) conflict |= (a & ~b) == 0 && a_holds && !b_holds;
    }
    EXPECT_EQ(refused, conflict);
  }
  EXPECT_GT(refusals, 100);
}

}  // namespace
}  // namespace rankwise::calc
