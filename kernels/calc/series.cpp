// Truncated power series. FLINT aborts on a bad operand, so each is checked first.

#include <fmt/format.h>

#include "kernels/base/words.hpp"
#include "kernels/calc/rational_polynomial.hpp"

namespace rankwise::calc {
namespace {

using detail::RationalPolynomial;

constexpr std::size_t kMostTerms = 10'000;
constexpr unsigned long kMostBitsOfPower = 1UL << 30;

long checked_terms(std::size_t terms) {
  if (terms < 1 || terms > kMostTerms) {
    throw Error(fmt::format("the number of terms must be from 1 to {}, not {}", kMostTerms, terms));
  }
  return static_cast<long>(terms);
}

void require_no_constant(const Coefficients& f, std::string_view series) {
  if (!f.empty() && f.front() != 0) {
    throw Error(fmt::format("{} must have the constant term 0, not {}", series,
                            detail::quote(f.front().get_str())));
  }
}

// Of the numerator or denominator of a series' first coefficient. Every term carries this factor.
mpz_class leading_power(const mpz_class& base, const mpq_class& exponent, std::size_t terms) {
  const mpz_class& degree = exponent.get_den();
  const mpz_class times = abs(exponent.get_num());
  const bool has_real_root = base > 0 || degree % 2 != 0;
  if (has_real_root && abs(base) == 1) return times % 2 == 0 ? mpz_class(1) : base;
  mpz_class root;
  if (!has_real_root || !degree.fits_ulong_p() ||
      mpz_root(root.get_mpz_t(), base.get_mpz_t(), degree.get_ui()) == 0) {
    throw Error(
        "this power of the first nonzero coefficient is not rational; divide the series by that "
        "coefficient");
  }
  if (terms == 0) return 1;
  if (times * mpz_sizeinbase(root.get_mpz_t(), 2) * terms > kMostBitsOfPower) {
    throw Error(
        "this power would have over 2^30 bits; divide the series by its first nonzero coefficient");
  }
  mpz_pow_ui(root.get_mpz_t(), root.get_mpz_t(), times.get_ui());
  return root;
}

// In place, of a series that starts with 1.
void raise_unit_series(RationalPolynomial& unit, const mpq_class& exponent, long terms) {
  if (exponent.get_den() == 1 && exponent.get_num().fits_sint_p()) {
    if (exponent < 0) fmpq_poly_inv_series(unit, unit, terms);
    fmpq_poly_pow_trunc(unit, unit, exponent.get_num().get_ui(), terms);
  } else {
    fmpq_poly_log_series(unit, unit, terms);
    fmpq_poly_mul(unit, unit, RationalPolynomial(Coefficients{exponent}));
    fmpq_poly_exp_series(unit, unit, terms);
  }
}

}  // namespace

// With f = c x^v u, where u starts with 1, each factor is raised by itself.
Coefficients series_power(const Coefficients& f, const mpq_class& exponent, std::size_t terms) {
  Coefficients power(checked_terms(terms));
  const auto leading = std::ranges::find_if(f, [](const mpq_class& c) { return c != 0; });
  if (exponent == 0 || leading == f.end()) {
    if (exponent < 0) throw Error("the series is 0, which has no negative power");
    power.front() = exponent == 0 ? 1 : 0;
    return power;
  }
  const mpq_class start = exponent * (leading - f.begin());
  if (start < 0 || start.get_den() != 1) {
    throw Error(
        fmt::format("the power would start with x to the {}, so it is no power series; drop the "
                    "zeros at the start",
                    detail::quote(start.get_str())));
  }
  const std::size_t zeros = detail::at_most(start.get_num(), terms);
  const std::size_t rest = terms - zeros;
  mpq_class factor(leading_power(leading->get_num(), exponent, rest),
                   leading_power(leading->get_den(), exponent, rest));
  if (rest == 0) return power;
  if (exponent < 0) factor = 1 / factor;

  Coefficients scaled(leading, f.end());
  for (mpq_class& coefficient : scaled) coefficient /= *leading;
  RationalPolynomial unit(scaled);
  raise_unit_series(unit, exponent, static_cast<long>(rest));
  scaled = unit.first(rest);
  for (std::size_t i = 0; i < rest; ++i) power[zeros + i] = factor * scaled[i];
  return power;
}

Coefficients series_exp(const Coefficients& f, std::size_t terms) {
  require_no_constant(f, "a series with a rational exponential");
  RationalPolynomial result;
  fmpq_poly_exp_series(result, RationalPolynomial(f), checked_terms(terms));
  return result.first(terms);
}

Coefficients series_compose(const Coefficients& f, const Coefficients& g, std::size_t terms) {
  require_no_constant(g, "the inner series");
  RationalPolynomial result;
  fmpq_poly_compose_series(result, RationalPolynomial(f), RationalPolynomial(g),
                           checked_terms(terms));
  return result.first(terms);
}

Coefficients series_revert(const Coefficients& f, std::size_t terms) {
  require_no_constant(f, "a series to revert");
  if (f.size() < 2 || f[1] == 0) {
    throw Error("a series to revert must have a nonzero coefficient of x");
  }
  RationalPolynomial result;
  fmpq_poly_revert_series(result, RationalPolynomial(f), checked_terms(terms));
  return result.first(terms);
}

}  // namespace rankwise::calc
