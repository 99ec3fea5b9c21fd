#include "kernels/base/random.hpp"

#include <gtest/gtest.h>

namespace rankwise::detail {
namespace {

// The known answer that Random123 publishes for a counter and key of zeros.
TEST(Random, IsPhilox) {
  Random random(0, 0);
  EXPECT_EQ(random.bits(), 0x16554d9eca36314c);
  EXPECT_EQ(random.bits(), 0xdb20fe9d672d0fdc);
}

// Two blocks, as the Random123 library computes them.
TEST(Random, TakesTheSeedAsKeyAndTheIndexIntoTheCounter) {
  constexpr std::array<std::uint64_t, 8> kExpected = {
      0x5bb7b37ea1f7fb01, 0x2d4a5986cdb23bb2, 0xe196452b00bcf274, 0x9e72a3d0d66bf292,
      0x433ae524f8c7a104, 0xe8c88caf8b1c96ab, 0xe8adaa0e06ba1020, 0xce40e6793b4731dd};
  Random random(0x0123456789abcdef, 0xfedcba9876543210);
  for (const std::uint64_t expected : kExpected) EXPECT_EQ(random.bits(), expected);
}

// Without rejection, a limit of three quarters of a power of two favours a third of the values
// two to one: multiples of 3 when scaling, and the lowest third when reducing.
TEST(Random, HasNoBiasAtAwkwardLimits) {
  constexpr int kDraws = 9000;
  for (const unsigned bits : {62, 126, 200}) {
    const BigInt third = BigInt(1) << bits;
    Random random(7, bits);
    int multiples = 0;
    int low = 0;
    for (int i = 0; i < kDraws; ++i) {
      const BigInt value = random.big_below(3 * third);
      ASSERT_LT(value, 3 * third);
      multiples += value % 3 == 0 ? 1 : 0;
      low += value < third ? 1 : 0;
    }
    EXPECT_NEAR(multiples, kDraws / 3.0, 200);
    EXPECT_NEAR(low, kDraws / 3.0, 200);
  }
}

}  // namespace
}  // namespace rankwise::detail
