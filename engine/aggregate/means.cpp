// No sample can show how much a value too rare to be drawn adds to the mean, so an interval that
// keeps its level must know the values' bounds. This is Gaffke's: add the upper bound to the
// sample, give all its members uniformly random weights that add up to 1, and take the 97.5% point
// of their weighted mean; likewise below. For a share, that is Clopper and Pearson's exact
// interval: no match in 1000 gives 0 to 0.0037. With many samples it tends to Student's.
//
// That point comes from a saddlepoint approximation, and so needs no random numbers. Tilt the
// sample towards the bound, by weighing each member by 1 / (gap + its distance from the bound). The
// tilted mean is exceeded about as often as a normal deviate exceeds w + log(u / w) / w, where w is
// the root of the tilt's likelihood ratio statistic, and u its standardised size. Bisection finds
// the gap at which this is 1.96.

#include "engine/aggregate/means.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <vector>

#include "kernels/base/big.hpp"

namespace rankwise::detail {
namespace {

constexpr double kNormalQuantile = 1.959963985;

struct EqualSamples {
  double distance;  // from the bound
  double count;
};

struct Tilt {
  double mean_distance;
  double deviate;
};

Tilt tilt_by(const std::vector<EqualSamples>& sample, double gap) {
  double weights = 0;
  double distances = 0;
  for (const auto& [distance, count] : sample) {
    weights += count / (gap + distance);
    distances += count / (gap + distance) * distance;
  }
  const double mean = distances / weights;
  double half_w_squared = 0;
  double u_squared = 0;
  for (const auto& [distance, count] : sample) {
    half_w_squared += count * std::log1p((distance - mean) / (gap + mean));
    u_squared += count * std::pow((mean - distance) / (gap + distance), 2);
  }
  const double w = std::sqrt(std::max(2 * half_w_squared, 0.0));
  // Near 0 the correction is all rounding error, and of no account.
  return {.mean_distance = mean, .deviate = w < 1 ? w : w + std::log(std::sqrt(u_squared) / w) / w};
}

// How far from the sample's mean the interval ends, on the side of this bound.
double margin_towards(std::int64_t bound, const std::map<std::int64_t, double>& counts) {
  constexpr int kBisections = 48;
  std::vector<EqualSamples> sample = {{.distance = 0, .count = 1}};
  double size = 1;
  double sum = 0;
  for (const auto& [value, count] : counts) {
    const auto distance =
        static_cast<double>(Bounds{std::min(value, bound), std::max(value, bound)}.spread());
    sample.push_back({.distance = distance, .count = count});
    size += count;
    sum += distance * count;
  }
  if (sum == 0) return 0;
  const double mean = sum / (size - 1);
  double narrow = mean / size / size / 1e6;
  double wide = mean * size * size * 1e3;
  for (int i = 0; i < kBisections; ++i) {
    const double gap = std::sqrt(narrow * wide);
    (tilt_by(sample, gap).deviate > kNormalQuantile ? narrow : wide) = gap;
  }
  return std::max(mean - tilt_by(sample, narrow).mean_distance, 0.0);
}

Inferred infer_around(double mean, const std::map<std::int64_t, double>& counts, Bounds bounds) {
  return {.value = mean,
          .low = std::max(mean - margin_towards(bounds.least, counts),
                          static_cast<double>(bounds.least)),
          .high = std::min(mean + margin_towards(bounds.most, counts),
                           static_cast<double>(bounds.most))};
}

}  // namespace

std::optional<Inferred> infer_mean(const Histogram& table, std::size_t column, Bounds bounds) {
  BigInt samples = 0;
  BigInt sum = 0;
  std::map<std::int64_t, double> counts;
  for (std::size_t bin = 0; bin < table.counts.size(); ++bin) {
    const std::int64_t value = table.values[bin * table.columns + column];
    const BigInt count = table.count(bin);
    samples += count;
    sum += value * count;
    counts[value] += count.get_d();
  }
  if (samples < 2) return std::nullopt;
  return infer_around(sum.get_d() / samples.get_d(), counts, bounds);
}

Inferred infer_share(std::uint64_t matches, std::uint64_t samples) {
  return infer_around(
      static_cast<double>(matches) / static_cast<double>(samples),
      {{0, static_cast<double>(samples - matches)}, {1, static_cast<double>(matches)}}, {0, 1});
}

}  // namespace rankwise::detail
