#include "engine/aggregate/exact_sum.hpp"

#include <cmath>

namespace rankwise::detail {

BigInt units_of_real(std::int64_t key) {
  const auto [mantissa, shift] = ExactSum::split(key);
  return BigInt(mantissa) << shift;
}

// Two more bits than a double holds, of which the last tells whether any lower one is set, round
// as all of them would.
double real_of_units(const BigInt& units) {
  constexpr int kUnit = -1074;
  constexpr std::size_t kKeptBits = 55;
  const BigInt size = abs(units);
  const std::size_t dropped = std::max(mpz_sizeinbase(size.get_mpz_t(), 2), kKeptBits) - kKeptBits;
  const std::uint64_t top =
      BigInt(size >> dropped).get_ui() | (mpz_scan1(size.get_mpz_t(), 0) < dropped ? 1 : 0);
  return sgn(units) * std::ldexp(static_cast<double>(top), static_cast<int>(dropped) + kUnit);
}

// The first term chooses a scale that suits others of about its size.
void ExactSum::add_distant(std::int64_t key) {
  if (key == 0) return;
  if (near_ != 0) {
    far_ += units_of_real(key);
    return;
  }
  const auto [mantissa, shift] = split(key);
  shift_ = std::max(shift - static_cast<int>(kReach / 2), 0);
  near_ = __int128{mantissa} * (std::int64_t{1} << (shift - shift_));
}

BigInt ExactSum::total() const {
  const BigInt near =
      (BigInt(static_cast<std::int64_t>(near_ >> 64)) << 64) + static_cast<std::uint64_t>(near_);
  return far_ + (near << shift_);
}

}  // namespace rankwise::detail
