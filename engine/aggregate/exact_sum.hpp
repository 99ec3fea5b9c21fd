#pragma once

// Sums that do not depend on the order of their terms. Every double is a whole number of units of
// 2^-1074, so a sum of reals is kept as a big integer too, and rounded only when it is printed.

#include <cstdint>

#include <algorithm>
#include <cstdlib>
#include "kernels/base/big.hpp"
#include "kernels/base/real.hpp"

namespace rankwise::detail {

BigInt units_of_real(std::int64_t key);
// The nearest double, which may be infinite.
double real_of_units(const BigInt& units);

// Adds in 128 bits while it can.
class ExactSum {
 public:
  void add(std::int64_t integer) { near_ += integer; }
  void add(const BigInt& integer) { far_ += integer; }
  void add_real(std::int64_t key) {
    const auto [mantissa, shift] = split(key);
    const auto above = static_cast<unsigned>(shift - shift_);
    __int128 sum = 0;
    if (above > kReach ||
        __builtin_add_overflow(near_, __int128{mantissa} * (std::int64_t{1} << above), &sum))
        [[unlikely]] {
      add_distant(key);
    } else {
      near_ = sum;
    }
  }
  BigInt total() const;

  // A real is mantissa * 2^shift units.
  struct Split {
    std::int64_t mantissa;
    int shift;
  };
  static Split split(std::int64_t key) {
    constexpr std::int64_t kLeadingOne = std::int64_t{1} << 52;
    const std::int64_t size = std::abs(key);
    const int shift = std::max(static_cast<int>(size / kLeadingOne) - 1, 0);
    const std::int64_t mantissa = size - shift * kLeadingOne;
    return {key < 0 ? -mantissa : mantissa, shift};
  }

 private:
  static constexpr unsigned kReach = 40;

  void add_distant(std::int64_t key);

  __int128 near_ = 0;  // in 2^shift_ units; fewer than 2^64 integers cannot overflow it
  int shift_ = 0;
  BigInt far_;
};

}  // namespace rankwise::detail
