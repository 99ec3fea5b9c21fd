#pragma once

#include <array>
#include <cstdint>
#include <utility>

#include "kernels/base/big.hpp"

namespace rankwise::detail {

// The random numbers of one sample. They are Philox of a counter, so they depend on the seed and
// the sample's index alone, on any machine. Every choice is exactly uniform, by rejection.
class Random {
 public:
  Random(std::uint64_t seed, std::uint64_t index) : seed_(seed), index_(index) {}

  std::uint64_t bits() {
    if (used_ == block_.size()) refill();
    return block_[used_++];
  }

  // From 0 to limit - 1; the limit is not 0. Lemire's method: the high word of bits() * limit.
  std::uint64_t below(std::uint64_t limit) {
    __extension__ using Wide = unsigned __int128;
    Wide scaled = Wide{bits()} * limit;
    // Rejecting the low words below 2^64 mod limit leaves every high word equally likely. The first
    // test nearly always spares the division.
    while (static_cast<std::uint64_t>(scaled) < limit &&
           static_cast<std::uint64_t>(scaled) < -limit % limit) {
      scaled = Wide{bits()} * limit;
    }
    return static_cast<std::uint64_t>(scaled >> 64);
  }
  BigInt big_below(const BigInt& limit);

  // Not std::shuffle, whose result differs between standard libraries.
  template <class Items>
  void shuffle(Items& items) {
    for (std::size_t i = 1; i < items.size(); ++i) std::swap(items[i], items[below(i + 1)]);
  }

 private:
  void refill();

  std::uint64_t seed_;
  std::uint64_t index_;
  std::uint64_t blocks_ = 0;
  std::array<std::uint64_t, 4> block_{};
  std::size_t used_ = block_.size();
};

}  // namespace rankwise::detail
