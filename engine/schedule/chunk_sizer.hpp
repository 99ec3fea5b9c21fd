#pragma once

#include "kernels/base/big.hpp"

namespace rankwise::detail {

// Guesses how many positions take a given time, from the latest visit alone.
class ChunkSizer {
 public:
  const BigInt& size() const { return size_; }
  // A visit has finished so many positions.
  void note(const BigInt& positions, double seconds, double wanted_seconds);
  void limit_to(const BigInt& most);

 private:
  BigInt size_ = 1;
  // It doubles while visits stay far too short, so that 2^100000 empty positions pass in 17 steps.
  unsigned long most_growth_bits_ = 2;
};

}  // namespace rankwise::detail
