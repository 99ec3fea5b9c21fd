#include "engine/aggregate/means.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "kernels/base/big.hpp"

namespace rankwise::detail {
namespace {

constexpr double kNormalQuantile = 1.959963985;

// The 97.5% point: tabled at first, then by Fisher's expansion, good to three decimals.
double student_quantile(std::uint64_t freedom) {
  constexpr std::array kFirst = {12.7062, 4.3027, 3.1824, 2.7764, 2.5706, 2.4469};
  if (freedom <= kFirst.size()) return kFirst.at(freedom - 1);
  const double inverse = 1 / static_cast<double>(freedom);
  return kNormalQuantile + inverse * (2.372272 + inverse * (2.822499 + inverse * 2.555850));
}

}  // namespace

std::optional<Inferred> infer_mean(const Histogram& table, std::size_t column) {
  BigInt samples = 0;
  BigInt sum = 0;
  BigInt sum_of_squares = 0;
  for (std::size_t bin = 0; bin < table.counts.size(); ++bin) {
    const BigInt value = table.values[bin * table.columns + column];
    samples += table.count(bin);
    sum += value * table.count(bin);
    sum_of_squares += value * value * table.count(bin);
  }
  if (samples < 2) return std::nullopt;
  const double count = samples.get_d();
  const double mean = sum.get_d() / count;
  const double variance =
      BigInt(samples * sum_of_squares - sum * sum).get_d() / count / (count - 1);
  const double margin = student_quantile(samples.get_ui() - 1) * std::sqrt(variance / count);
  return Inferred{mean, mean - margin, mean + margin};
}

Inferred infer_share(std::uint64_t matches, std::uint64_t samples) {
  const auto count = static_cast<double>(samples);
  const double share = static_cast<double>(matches) / count;
  const double pull = kNormalQuantile * kNormalQuantile / count;
  const double centre = (share + pull / 2) / (1 + pull);
  const double margin = std::sqrt(pull * (share * (1 - share) + pull / 4)) / (1 + pull);
  return {share, matches == 0 ? 0 : centre - margin, std::min(1.0, centre + margin)};
}

}  // namespace rankwise::detail
