#pragma once

#include <gmpxx.h>

// After gmpxx.h, or FLINT 3 leaves out its functions on GMP's numbers.
#include <flint/fmpz.h>
#include <flint/fmpz_poly.h>

#include <cstdint>
#include <utility>

#include "kernels/base/big.hpp"
#include "kernels/structures/exact/flint_integer.hpp"

namespace rankwise::detail {

// A polynomial with integer coefficients, as a value. FLINT's other functions take get().
class FlintPolynomial {
 public:
  FlintPolynomial() { fmpz_poly_init(get()); }
  // coefficient * x^power.
  explicit FlintPolynomial(const BigInt& coefficient, std::int64_t power = 0) : FlintPolynomial() {
    set(power, coefficient);
  }
  FlintPolynomial(const FlintPolynomial& other) : FlintPolynomial() {
    fmpz_poly_set(get(), other.get());
  }
  FlintPolynomial(FlintPolynomial&& other) noexcept : FlintPolynomial() {
    std::swap(value_, other.value_);
  }
  FlintPolynomial& operator=(FlintPolynomial other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  ~FlintPolynomial() { fmpz_poly_clear(get()); }

  fmpz_poly_struct* get() { return &value_; }
  const fmpz_poly_struct* get() const { return &value_; }

  // That of zero is -1.
  std::int64_t degree() const { return value_.length - 1; }
  BigInt coefficient(std::int64_t power) const {
    return power < 0 || power > degree() ? BigInt(0) : to_big(value_.coeffs + power);
  }
  void set(std::int64_t power, const BigInt& coefficient) {
    fmpz number = 0;
    fmpz_set_mpz(&number, coefficient.get_mpz_t());
    fmpz_poly_set_coeff_fmpz(get(), power, &number);
    fmpz_clear(&number);
  }

  FlintPolynomial& operator+=(const FlintPolynomial& other) { return apply(fmpz_poly_add, other); }
  FlintPolynomial& operator-=(const FlintPolynomial& other) { return apply(fmpz_poly_sub, other); }
  FlintPolynomial& operator*=(const FlintPolynomial& other) { return apply(fmpz_poly_mul, other); }
  // The division must be exact.
  FlintPolynomial& operator/=(const FlintPolynomial& other) { return apply(fmpz_poly_div, other); }

  friend FlintPolynomial operator+(FlintPolynomial a, const FlintPolynomial& b) {
    a += b;
    return a;
  }
  friend FlintPolynomial operator-(FlintPolynomial a, const FlintPolynomial& b) {
    a -= b;
    return a;
  }
  friend FlintPolynomial operator*(FlintPolynomial a, const FlintPolynomial& b) {
    a *= b;
    return a;
  }
  friend FlintPolynomial operator/(FlintPolynomial a, const FlintPolynomial& b) {
    a /= b;
    return a;
  }

  // Times x^places.
  FlintPolynomial shifted(std::int64_t places) const {
    FlintPolynomial result;
    fmpz_poly_shift_left(result.get(), get(), places);
    return result;
  }

 private:
  template <class Operation>
  FlintPolynomial& apply(Operation operation, const FlintPolynomial& other) {
    operation(get(), get(), other.get());
    return *this;
  }

  fmpz_poly_struct value_{};
};

}  // namespace rankwise::detail
