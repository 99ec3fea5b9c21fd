#pragma once

#include <gmpxx.h>

// After gmpxx.h, or FLINT 3 leaves out its functions on GMP's numbers.
#include <flint/fmpz.h>

#include "kernels/base/big.hpp"

namespace rankwise::detail {

inline BigInt to_big(const fmpz* number) {
  BigInt result;
  fmpz_get_mpz(result.get_mpz_t(), number);
  return result;
}

// What compute(fmpz*) writes.
template <class Compute>
BigInt from_flint(Compute compute) {
  fmpz number = 0;
  compute(&number);
  BigInt result = to_big(&number);
  fmpz_clear(&number);
  return result;
}

}  // namespace rankwise::detail
