#include "engine/expression/real_math.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace rankwise::detail::expression {
namespace {

// Their sum is log 2, and the first times any exponent is exact.
constexpr double kLogTwoHigh = 0x1.62e42feep-1;
constexpr double kLogTwoLow = 0x1.a39ef35793c76p-33;

double by_squaring(double base, unsigned exponent) {
  double power = 1;
  for (; exponent > 0; exponent /= 2, base *= base) {
    if (exponent % 2 == 1) power *= base;
  }
  return power;
}

}  // namespace

double portable_exp(double x) {
  constexpr double kBeyondDoubles = 800;
  constexpr int kTerms = 14;
  x = std::clamp(x, -kBeyondDoubles, kBeyondDoubles);
  const double doublings = std::floor(x * std::numbers::log2e + 0.5);
  const double rest = x - doublings * kLogTwoHigh - doublings * kLogTwoLow;
  double series = 1;
  for (int term = kTerms; term > 0; --term) series = 1 + series * (rest / term);
  return std::ldexp(series, static_cast<int>(doublings));
}

// log m = 2 atanh s, where s = (m - 1) / (m + 1) is small for m near 1.
double portable_log(double x) {
  constexpr int kLastOdd = 23;
  if (x <= 0) return std::numeric_limits<double>::quiet_NaN();
  int doublings = 0;
  double near_one = std::frexp(x, &doublings);
  if (near_one < std::numbers::sqrt2 / 2) {
    near_one *= 2;
    --doublings;
  }
  const double s = (near_one - 1) / (near_one + 1);
  double series = 0;
  for (int odd = kLastOdd; odd > 1; odd -= 2) series = (series + 1.0 / odd) * (s * s);
  return doublings * kLogTwoHigh + (2 * s + (2 * s * series + doublings * kLogTwoLow));
}

double portable_pow(double base, double exponent) {
  constexpr double kMostSquared = 1024;
  const double size = std::abs(exponent);
  if (size <= kMostSquared && 2 * size == std::floor(2 * size)) {
    const double power = by_squaring(base, static_cast<unsigned>(size)) *
                         (size == std::floor(size) ? 1 : std::sqrt(base));
    return exponent < 0 ? 1 / power : power;
  }
  if (base == 0) return exponent > 0 ? 0 : std::numeric_limits<double>::infinity();
  if (base < 0 && size != std::floor(size)) return std::numeric_limits<double>::quiet_NaN();
  const double power = portable_exp(exponent * portable_log(std::abs(base)));
  return base < 0 && std::fmod(size, 2) == 1 ? -power : power;
}

double without_noise(double x, double tolerance) {
  constexpr double kNoise = 0x1p-44;
  constexpr double kWithoutFractions = 0x1p52;
  if (std::abs(x) >= kWithoutFractions) return x;
  const double half = std::nearbyint(2 * x) / 2;
  return std::abs(x - half) <= std::min(tolerance, kNoise) * std::abs(half) ? half : x;
}

double upper_tie(double x, double tolerance) {
  return std::min(x * (x < 0 ? 1 - tolerance : 1 + tolerance), std::numeric_limits<double>::max());
}

}  // namespace rankwise::detail::expression
