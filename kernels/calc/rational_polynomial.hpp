#pragma once

#include <gmpxx.h>

// After gmpxx.h, or FLINT 3 leaves out its functions on GMP's numbers.
#include <flint/fmpq_poly.h>

#include <algorithm>
#include <rankwise/algebra.hpp>

#include "kernels/structures/exact/flint_integer.hpp"

namespace rankwise::detail {

// Owns one of FLINT's polynomials, and passes for it.
class RationalPolynomial {
 public:
  RationalPolynomial() { fmpq_poly_init(&value_); }
  explicit RationalPolynomial(const calc::Coefficients& coefficients) : RationalPolynomial() {
    BigInt common = 1;
    for (const mpq_class& coefficient : coefficients) common = lcm(common, coefficient.get_den());
    fmpq_poly_fit_length(&value_, std::ssize(coefficients));
    for (std::size_t i = 0; i < coefficients.size(); ++i) {
      const BigInt numerator = common / coefficients[i].get_den() * coefficients[i].get_num();
      fmpz_set_mpz(value_.coeffs + i, numerator.get_mpz_t());
    }
    fmpz_set_mpz(value_.den, common.get_mpz_t());
    _fmpq_poly_set_length(&value_, std::ssize(coefficients));
    fmpq_poly_canonicalise(&value_);
  }
  RationalPolynomial(const RationalPolynomial&) = delete;
  RationalPolynomial& operator=(const RationalPolynomial&) = delete;
  ~RationalPolynomial() { fmpq_poly_clear(&value_); }

  operator fmpq_poly_struct*() { return &value_; }

  std::size_t length() const { return value_.length; }

  calc::Coefficients first(std::size_t count) const {
    calc::Coefficients coefficients(count);
    const BigInt common = to_big(value_.den);
    for (std::size_t i = 0; i < std::min(count, length()); ++i) {
      coefficients[i] = mpq_class(to_big(value_.coeffs + i), common);
      coefficients[i].canonicalize();
    }
    return coefficients;
  }

 private:
  fmpq_poly_struct value_;
};

}  // namespace rankwise::detail
