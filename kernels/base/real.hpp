#pragma once

// A real value travels as its key: the integer that sorts as the double does. The key of a positive
// double is its bits, and negating a key negates its value. So columns, bounds, comparisons, min
// and max serve both kinds of value unchanged.

#include <bit>
#include <cstdint>
#include <limits>

#include "kernels/base/bounds.hpp"

namespace rankwise::detail {

constexpr std::int64_t real_key(double value) {
  const auto bits = std::bit_cast<std::int64_t>(value);
  return bits < 0 ? -(bits & INT64_MAX) : bits;
}

constexpr double real_of(std::int64_t key) {
  return key < 0 ? -std::bit_cast<double>(-key) : std::bit_cast<double>(key);
}

// The keys of infinities and NaNs lie outside it.
inline constexpr Bounds kFiniteReals{real_key(std::numeric_limits<double>::lowest()),
                                     real_key(std::numeric_limits<double>::max())};

}  // namespace rankwise::detail
