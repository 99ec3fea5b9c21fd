#include "engine/aggregate/means.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <map>

#include "kernels/base/random.hpp"

namespace rankwise::detail {
namespace {

// 5000 each of m - 3 and m + 3 have deviation 3, so Student's margin is 1.96 * 3 / 100.
TEST(Means, TendToStudentEvenWhereDoublesWouldCancel) {
  for (const std::int64_t middle : {std::int64_t{-1}, std::int64_t{1} << 36}) {
    const Histogram table{2, {0, middle - 3, 0, middle + 3}, {5000, 5000}};
    const Inferred mean = infer_mean(table, 1, {middle - 5, middle + 5}).value_or(Inferred{});
    EXPECT_EQ(mean.value, middle);
    EXPECT_NEAR(mean.high - mean.value, 0.0588, 0.001);
    EXPECT_NEAR(mean.value - mean.low, 0.0588, 0.001);
  }
  EXPECT_FALSE(infer_mean({1, {4}, {1}}, 0, {0, 9}));
}

double chance_of_at_most(int matches, int samples, double share) {
  double sum = 0;
  for (int k = 0; k <= matches; ++k) {
    sum += std::exp(std::lgamma(samples + 1) - std::lgamma(k + 1) - std::lgamma(samples - k + 1) +
                    k * std::log(share) + (samples - k) * std::log1p(-share));
  }
  return sum;
}

// At each end of Clopper and Pearson's interval, a count as extreme as this has a chance of 2.5%.
TEST(Means, ShareEndsSolveTheBinomialTails) {
  for (const int samples : {5, 50, 1000, 100'000'000}) {
    for (const int matches : {0, 1, 3, 5}) {
      const Inferred share = infer_share(matches, samples);
      EXPECT_EQ(share.low == 0, matches == 0);
      EXPECT_EQ(share.high == 1, matches == samples);
      const double below =
          matches == 0 ? 0.975 : chance_of_at_most(matches - 1, samples, share.low);
      const double above =
          matches == samples ? 0.025 : chance_of_at_most(matches, samples, share.high);
      EXPECT_NEAR(1 - below, 0.025, 0.001) << matches << " of " << samples;
      EXPECT_NEAR(above, 0.025, 0.001) << matches << " of " << samples;
    }
  }
}

using Frequencies = std::map<std::int64_t, std::uint64_t>;

Histogram draw_from(const Frequencies& family, std::uint64_t size, int samples, Random& random) {
  Frequencies drawn;
  for (int i = 0; i < samples; ++i) {
    auto bin = family.begin();
    for (std::uint64_t at = random.below(size); at >= bin->second; ++bin) at -= bin->second;
    ++drawn[bin->first];
  }
  Histogram table{.columns = 1};
  for (const auto& [value, count] : drawn) {
    table.values.push_back(value);
    table.counts.push_back(count);
  }
  return table;
}

TEST(Means, HoldTheirLevelOnRareAndSkewedValues) {
  constexpr int kTrials = 1000;
  Frequencies doubling;
  for (int i = 0; i <= 16; ++i) doubling[std::int64_t{1} << i] = std::uint64_t{1} << (16 - i);
  const std::vector<Frequencies> families = {
      {{0, 9999}, {1, 1}}, {{0, 499}, {1, 1}}, {{-5000, 1}, {1, 500}, {2, 499}},
      {{0, 97}, {1, 3}},   doubling,           {{1, 1}, {2, 1}, {3, 1}, {4, 1}}};
  for (std::size_t index = 0; index < families.size(); ++index) {
    const Frequencies& family = families[index];
    const Bounds bounds{family.begin()->first, family.rbegin()->first};
    std::uint64_t size = 0;
    double sum = 0;
    for (const auto& [value, count] : family) {
      size += count;
      sum += static_cast<double>(value) * static_cast<double>(count);
    }
    const double truth = sum / static_cast<double>(size);
    for (const int samples : {10, 300}) {
      Random random(index, samples);
      int covered = 0;
      for (int trial = 0; trial < kTrials; ++trial) {
        const Inferred mean =
            infer_mean(draw_from(family, size, samples, random), 0, bounds).value_or(Inferred{});
        ASSERT_LE(bounds.least, mean.low);
        ASSERT_LT(mean.low, mean.high);
        ASSERT_LE(mean.high, bounds.most);
        covered += mean.low <= truth && truth <= mean.high ? 1 : 0;
      }
      // 950, less two deviations of the simulation.
      EXPECT_GE(covered, 936) << "family " << index << ", " << samples << " samples";
    }
  }
}

}  // namespace
}  // namespace rankwise::detail
