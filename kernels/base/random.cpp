#include "kernels/base/random.hpp"

#include <Random123/philox.h>

#include <algorithm>
#include "kernels/base/assertion.hpp"

namespace rankwise::detail {

void Random::refill() {
  std::ranges::copy(r123::Philox4x64()({{blocks_++, index_, 0, 0}}, {{seed_, 0}}).v,
                    block_.begin());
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
