#include "engine/expression/functions.hpp"

#include <algorithm>
#include <numeric>

namespace rankwise::detail::expression {
namespace {

std::uint64_t magnitude(std::int64_t value) {
  return value < 0 ? -static_cast<std::uint64_t>(value) : static_cast<std::uint64_t>(value);
}

std::uint64_t largest_magnitude(Bounds range) {
  return std::max(magnitude(range.least), magnitude(range.most));
}

std::optional<std::int64_t> integer_power(std::int64_t base, std::int64_t exponent) {
  if (base == 1 || base == -1) return exponent % 2 == 0 ? 1 : base;
  if (exponent < 0) return std::nullopt;
  if (base == 0) return exponent == 0 ? 1 : 0;
  std::int64_t power = 1;
  for (; exponent > 0; --exponent) {
    if (__builtin_mul_overflow(power, base, &power)) return std::nullopt;
  }
  return power;
}

Outcomes integer_powers(Bounds a, Bounds b) {
  const auto largest =
      static_cast<std::int64_t>(std::min<std::uint64_t>(largest_magnitude(a), INT64_MAX));
  const std::optional<std::int64_t> top =
      integer_power(std::max<std::int64_t>(largest, 1), std::max<std::int64_t>(b.most, 0));
  const std::int64_t most = top.value_or(INT64_MAX);
  const bool may_fail = !top || b.least < 0 || a.least == INT64_MIN;
  if (a.least < 0) return {{top && a.least != INT64_MIN ? -most : INT64_MIN, most}, may_fail};
  if (a.least == 0) return {{0, most}, may_fail};
  return {{integer_power(a.least, std::max<std::int64_t>(b.least, 0)).value_or(most), most},
          may_fail};
}

Outcomes divisors(Bounds a, Bounds b) {
  std::uint64_t most = std::max(largest_magnitude(a), largest_magnitude(b));
  for (const Bounds each : {a, b}) {
    if (!each.contains(0)) most = std::min(most, largest_magnitude(each));
  }
  return {{a.contains(0) && b.contains(0) ? 0 : 1,
           static_cast<std::int64_t>(std::min<std::uint64_t>(most, INT64_MAX))},
          most > INT64_MAX};
}

// Rounding keeps a monotone function monotone. The series are not rounded exactly, so their bounds
// get a margin of so many doubles.
Outcomes real_corners(Operation operation, Bounds a, Bounds b, std::int64_t margin = 0) {
  std::optional<Bounds> all;
  bool may_fail = false;
  for (const std::int64_t left : {a.least, a.most}) {
    for (const std::int64_t right : {b.least, b.most}) {
      const double value = with_real_function(operation, [&](auto f) { return f(left, right); });
      if (std::isnan(value)) return {kFiniteReals, true};
      const Bounds near{real_key(value) - margin, real_key(value) + margin};
      may_fail = may_fail || near.least < kFiniteReals.least || near.most > kFiniteReals.most;
      all = all.value_or(near).hull(near);
    }
  }
  const auto finite = [](std::int64_t key) {
    return std::clamp(key, kFiniteReals.least, kFiniteReals.most);
  };
  const Bounds keys = all.value_or(Bounds{});
  return {{finite(keys.least), finite(keys.most)}, may_fail};
}

// Outside its domain it fails.
Outcomes from_least(std::int64_t least, Operation operation, Bounds a, Bounds b,
                    std::int64_t margin) {
  const Outcomes inside =
      real_corners(operation, {std::max(a.least, least), std::max(a.most, least)}, b, margin);
  return {inside.bounds, inside.may_fail || a.least < least};
}

Outcomes real_powers(Bounds a, Bounds b, std::int64_t margin) {
  const Bounds sizes{std::max<std::int64_t>(a.least, 0),
                     static_cast<std::int64_t>(largest_magnitude(a))};
  Outcomes result = real_corners(Operation::real_power, sizes, b, margin);
  const bool is_whole = b.spread() == 0 && real_of(b.least) == std::floor(real_of(b.least));
  result.bounds.least =
      a.least < 0 ? -result.bounds.most : std::max<std::int64_t>(result.bounds.least, 0);
  result.may_fail = result.may_fail || (a.least < 0 && !is_whole);
  return result;
}

Outcomes rounded(Operation operation, Bounds a, Bounds b) {
  const std::optional<std::int64_t> least = apply_function(operation, a.least, b.least);
  const std::optional<std::int64_t> most = apply_function(operation, a.most, b.least);
  return {{least.value_or(INT64_MIN), most.value_or(INT64_MAX)}, !least || !most};
}

}  // namespace

std::optional<std::int64_t> apply_function(Operation operation, std::int64_t a, std::int64_t b) {
  if (operation == Operation::power) return integer_power(a, b);
  if (operation == Operation::gcd) {
    const std::uint64_t divisor = std::gcd(magnitude(a), magnitude(b));
    return divisor > INT64_MAX ? std::nullopt : std::optional(static_cast<std::int64_t>(divisor));
  }
  if (!involves_reals(operation)) return std::nullopt;
  const double value = with_real_function(operation, [&](auto f) { return f(a, b); });
  if (gives_real(operation))
    return std::isfinite(value) ? std::optional(real_key(value)) : std::nullopt;
  return std::abs(value) < 0x1p63 ? std::optional(static_cast<std::int64_t>(value)) : std::nullopt;
}

Outcomes function_outcomes(Operation operation, Bounds a, Bounds b) {
  constexpr std::int64_t kSeriesMargin = 1 << 14;
  switch (operation) {
    case Operation::power: return integer_powers(a, b);
    case Operation::gcd: return divisors(a, b);
    case Operation::real_divide:
      return b.contains(0) ? Outcomes{kFiniteReals, true} : real_corners(operation, a, b);
    case Operation::real_power: return real_powers(a, b, kSeriesMargin);
    case Operation::square_root: return from_least(0, operation, a, b, 0);
    case Operation::logarithm: return from_least(1, operation, a, b, kSeriesMargin);
    case Operation::exponential: return real_corners(operation, a, b, kSeriesMargin);
    case Operation::floor:
    case Operation::round: return rounded(operation, a, b);
    default: return real_corners(operation, a, b);
  }
}

}  // namespace rankwise::detail::expression
