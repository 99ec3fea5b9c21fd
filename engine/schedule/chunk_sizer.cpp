#include "engine/schedule/chunk_sizer.hpp"

#include <algorithm>

namespace rankwise::detail {

void ChunkSizer::note(const BigInt& positions, double seconds, double wanted_seconds) {
  constexpr double kFarTooShort = 32;
  constexpr unsigned long kLeastGrowthBits = 2;
  const double factor = wanted_seconds / std::max(seconds, 1e-9);
  // A short visit to less than was asked for, as at the end of an interval, is no news.
  if (factor > 1 && 2 * positions < size_) return;
  if (factor > kFarTooShort) {
    size_ = std::max<BigInt>(size_, positions << most_growth_bits_);
    most_growth_bits_ = std::min(2 * most_growth_bits_, mpz_sizeinbase(size_.get_mpz_t(), 2));
    return;
  }
  most_growth_bits_ = kLeastGrowthBits;
  size_ = std::max<BigInt>(
      1, BigInt(positions * mpf_class(std::min<double>(factor, 1 << kLeastGrowthBits)) + 0.5));
}

void ChunkSizer::limit_to(const BigInt& most) { size_ = std::clamp<BigInt>(most, 1, size_); }

}  // namespace rankwise::detail
