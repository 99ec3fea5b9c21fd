#include "kernels/base/random.hpp"

#include <algorithm>

#include "kernels/base/assertion.hpp"

namespace rankwise::detail {

// Philox 4x64 with ten rounds, from "Parallel random numbers: as easy as 1, 2, 3" by Salmon,
// Moraes, Dror and Shaw. Every seed's samples depend on these constants.
void Random::refill() {
  __extension__ using Wide = unsigned __int128;
  constexpr int kRounds = 10;
  constexpr std::array<std::uint64_t, 2> kMultipliers = {0xD2E7'470E'E14C'6C93,
                                                         0xCA5A'8263'9512'1157};
  constexpr std::array<std::uint64_t, 2> kKeySteps = {0x9E37'79B9'7F4A'7C15, 0xBB67'AE85'84CA'A73B};
  std::array<std::uint64_t, 4> words = {blocks_++, index_, 0, 0};
  std::array<std::uint64_t, 2> key = {seed_, 0};
  for (int round = 0; round < kRounds; ++round) {
    const Wide first = Wide{words[0]} * kMultipliers[0];
    const Wide second = Wide{words[2]} * kMultipliers[1];
    words = {static_cast<std::uint64_t>(second >> 64) ^ words[1] ^ key[0],
             static_cast<std::uint64_t>(second),
             static_cast<std::uint64_t>(first >> 64) ^ words[3] ^ key[1],
             static_cast<std::uint64_t>(first)};
    key = {key[0] + kKeySteps[0], key[1] + kKeySteps[1]};
  }
  block_ = words;
  used_ = 0;
}

BigInt Random::big_below(const BigInt& limit) {
  RANKWISE_ASSERT(limit > 0);
  if (limit.fits_ulong_p()) return below(limit.get_ui());
  const auto limbs = static_cast<mp_size_t>(mpz_size(limit.get_mpz_t()));
  const std::size_t length = mpz_sizeinbase(limit.get_mpz_t(), 2);
  BigInt value;
  do {
    std::generate_n(mpz_limbs_write(value.get_mpz_t(), limbs), limbs, [this] { return bits(); });
    mpz_limbs_finish(value.get_mpz_t(), limbs);
    mpz_tdiv_r_2exp(value.get_mpz_t(), value.get_mpz_t(), length);
  } while (value >= limit);
  return value;
}

}  // namespace rankwise::detail
