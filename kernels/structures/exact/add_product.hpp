#pragma once

#include "kernels/base/big.hpp"

namespace rankwise::detail {

// `sum += a * b` would allocate the product.
inline void add_product(BigInt& sum, const BigInt& a, const BigInt& b) {
  mpz_addmul(sum.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
}

}  // namespace rankwise::detail
