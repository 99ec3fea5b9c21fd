#include <cmath>
#include <map>

#include "kernels/base/error.hpp"
#include "kernels/model/sampling.hpp"
#include "tests/conformance/conformance.hpp"

namespace rankwise::detail {
namespace {

constexpr std::size_t kMostCells = 1000;
constexpr std::size_t kSamplesPerCell = 30;
constexpr std::uint64_t kSeed = 1975;

bool can_sample(const Family& family) { return family.sample || family.order().ranked(); }

// Wilson and Hilferty: the cube root of a chi-squared is nearly normal.
double standard_score(double chi_squared, double freedom) {
  const double variance = 2 / (9 * freedom);
  return (std::cbrt(chi_squared / freedom) - 1 + variance) / std::sqrt(variance);
}

TEST_P(Conformance, SamplesPassAChiSquaredTest) {
  each_family(Trials::small, [](const Family& family) {
    if (!can_sample(family) || family.count() == 0) {
      EXPECT_THROW(walk(sample_order(family, kSeed), 0, 1), Error);
      return;
    }
    if (family.count() > kMostCells) return;
    std::map<Object, double> seen;
    for (const Object& object : listing(family, family.order())) seen[object] = 0;
    const std::size_t cells = seen.size();
    // Few cells get more samples each, to show a slight bias.
    const std::size_t expected = std::max(kSamplesPerCell, 4000 / cells);
    for (const Object& object : walk(sample_order(family, kSeed), 0, expected * cells).objects) {
      ++seen[object];
    }
    ASSERT_EQ(seen.size(), cells) << "a sample is not in the family";
    double chi_squared = 0;
    for (const auto& [object, count] : seen)
      chi_squared += std::pow(count - expected, 2) / expected;
    if (cells > 1) {
      EXPECT_LT(standard_score(chi_squared, cells - 1), 4.5);
    }
  });
}

TEST_P(Conformance, SamplesAreMembersThatDependOnSeedAndIndexAlone) {
  each_family(Trials::large, [](const Family& family) {
    if (!can_sample(family)) return;
    const Objects samples = walk(sample_order(family, kSeed), 0, 3).objects;
    for (const Object& object : samples) EXPECT_EQ(family.check(object), Objection());
    EXPECT_EQ(walk(sample_order(family, kSeed), 2, 1).objects.front(), samples[2]);
    if (family.count() > 1000) {
      EXPECT_NE(walk(sample_order(family, kSeed + 1), 0, 3).objects, samples);
    }
  });
}

}  // namespace
}  // namespace rankwise::detail
