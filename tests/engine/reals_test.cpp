#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "engine/aggregate/contest.hpp"
#include "engine/aggregate/exact_sum.hpp"
#include "engine/expression/functions.hpp"

namespace rankwise::detail {
namespace {

using expression::Operation;

TEST(Reals, KeysSortAsTheirValuesDo) {
  const std::vector<double> values = {-1e300, -2, -1e-320, 0, 5e-324, 0.5, 1, 1e308};
  for (std::size_t i = 0; i < values.size(); ++i) {
    EXPECT_EQ(real_of(real_key(values[i])), values[i]);
    EXPECT_EQ(real_key(-values[i]), -real_key(values[i]));
    EXPECT_TRUE(i == 0 || real_key(values[i - 1]) < real_key(values[i]));
  }
  EXPECT_FALSE(kFiniteReals.contains(real_key(-HUGE_VAL)));
  EXPECT_FALSE(kFiniteReals.contains(real_key(std::nan(""))));
}

TEST(Reals, OurFunctionsAgreeWithTheCLibrary) {
  std::mt19937_64 random(1);
  const auto between = [&](double a, double b) {
    return std::uniform_real_distribution(a, b)(random);
  };
  const auto doubles_apart = [](double a, double b) { return std::abs(real_key(a) - real_key(b)); };
  for (int trial = 0; trial < 100'000; ++trial) {
    const double x = trial % 2 == 0 ? between(-700, 700) : between(-1, 1);
    ASSERT_LE(doubles_apart(expression::portable_exp(x), std::exp(x)), 2) << x;
    ASSERT_LE(doubles_apart(expression::portable_log(std::exp(x)), std::log(std::exp(x))), 3) << x;
    const double base = between(0, 50);
    const double exponent = trial % 2 == 0 ? between(-4, 4) : std::floor(between(-9, 9)) / 2;
    ASSERT_LE(doubles_apart(expression::portable_pow(base, exponent), std::pow(base, exponent)),
              200);
  }
  EXPECT_EQ(expression::portable_pow(-2, 3), -8);
  EXPECT_EQ(expression::portable_exp(0), 1);
  EXPECT_EQ(expression::portable_log(1), 0);
}

// Pruning and merging trust them.
TEST(Reals, TheBoundsOfEachFunctionHoldAllItsValues) {
  const std::vector<double> reals = {-1e308, -800, -3, -2.5, -1, -0.5, 0,    1e-300,
                                     0.5,    1,    2,  2.5,  7,  700,  1e19, 1e308};
  const Integers integers = {INT64_MIN, -70, -3, -2, -1, 0, 1, 2, 3, 6, 40, 63, 64, INT64_MAX};
  Integers keys;
  for (const double value : reals) keys.push_back(real_key(value));
  const Integers tolerance = {real_key(1e-9)};
  std::mt19937_64 random(2);
  const auto some_of = [&](const Integers& all) {
    const std::size_t first = random() % all.size();
    return std::span(all).subspan(first, 1 + random() % (all.size() - first));
  };
  for (auto code = static_cast<int>(Operation::power); code <= static_cast<int>(Operation::round);
       ++code) {
    const auto operation = static_cast<Operation>(code);
    const bool takes_integers = !involves_reals(operation) || operation == Operation::to_real;
    for (int trial = 0; trial < 3000; ++trial) {
      const auto lefts = some_of(takes_integers ? integers : keys);
      const auto rights = some_of(operation >= Operation::to_real ? tolerance
                                  : takes_integers                ? integers
                                                                  : keys);
      const auto [bounds, may_fail] =
          outcomes(operation, {lefts.front(), lefts.back()}, {rights.front(), rights.back()});
      for (const std::int64_t a : lefts) {
        for (const std::int64_t b : rights) {
          const std::optional<std::int64_t> value = apply(operation, a, b);
          ASSERT_TRUE(value ? bounds.contains(*value) : may_fail) << code << ": " << a << ", " << b;
        }
      }
    }
  }
}

TEST(Reals, ASumIsExactAndRoundedOnce) {
  std::mt19937_64 random(3);
  for (int trial = 0; trial < 300; ++trial) {
    ExactSum sum;
    mpq_class exact;
    for (int term = 0; term < 50; ++term) {
      const double value =
          std::ldexp(std::uniform_real_distribution(-1.0, 1.0)(random),
                     static_cast<int>(random() % (1 + trial)) - (trial % 2) * 1100);
      sum.add_real(real_key(value));
      exact += value;
    }
    ASSERT_EQ(mpq_class(sum.total()) >> 1074, exact);
    const double rounded = real_of_units(sum.total());
    for (const double towards : {-HUGE_VAL, HUGE_VAL})
      ASSERT_LE(mpq_class(abs(exact - rounded)),
                mpq_class(abs(exact - std::nextafter(rounded, towards))));
  }
}

TEST(Reals, AContestDoesNotDependOnHowItsObjectsAreDivided) {
  std::mt19937_64 random(4);
  for (int trial = 0; trial < 400; ++trial) {
    const bool top = trial % 2 == 0;
    const Job job{.command = "search",
                  .search = Search{.goal = Search::Goal::least,
                                   .objective = "v",
                                   .limit = 1 + random() % 5,
                                   .top = top},
                  .tolerance = 0.025,
                  .kinds = {{"v", ValueKind::real}}};
    const Contest::Rules rules(job);
    std::vector<std::pair<double, int>> objects;
    std::vector<Contest> parts(4);
    Contest whole;
    for (int rank = 0; rank < 40; ++rank) {
      const auto [value, position] = objects.emplace_back(100 + random() % 12, rank);
      const Contest one{
          .contenders = {{{}, {{.position = rank, .object = {}, .key = real_key(value)}}}}};
      whole.merge(one, rules);
      parts[random() % parts.size()].merge(one, rules);
    }
    for (std::size_t i = 1; i < parts.size(); ++i) parts[0].merge(parts[i], rules);
    ASSERT_EQ(parts[0], whole);

    std::vector<BigInt> expected;
    do {
      const double reach = std::ranges::min(objects).first * 1.025;
      for (const auto& [value, rank] : objects) {
        if (value <= reach && expected.size() < rules.search.limit) expected.emplace_back(rank);
      }
      std::erase_if(objects, [&](const auto& object) { return object.first <= reach; });
    } while (top && !objects.empty());
    std::vector<BigInt> found;
    whole.each_winner(rules, [&](const Witness& winner) { found.push_back(winner.position); });
    ASSERT_EQ(found, expected);
  }
}

}  // namespace
}  // namespace rankwise::detail
