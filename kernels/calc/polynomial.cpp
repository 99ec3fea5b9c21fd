// A polynomial's values, and its coefficients in other bases.

#include <fmt/format.h>

#include <numeric>

#include "kernels/calc/rational_polynomial.hpp"

namespace rankwise::calc {
namespace {

Coefficients without_last_zeros(Coefficients p) {
  while (!p.empty() && p.back() == 0) p.pop_back();
  return p;
}

Coefficients substitute(const Coefficients& p, const Coefficients& x) {
  detail::RationalPolynomial result;
  fmpq_poly_compose(result, detail::RationalPolynomial(p), detail::RationalPolynomial(x));
  return result.first(result.length());
}

std::size_t degree_within_nodes(const Coefficients& p, const std::vector<mpq_class>& nodes) {
  const std::size_t degree = p.empty() ? 0 : p.size() - 1;
  if (nodes.size() < degree) {
    throw Error(
        fmt::format("a Newton form of degree {0} needs {0} nodes, not {1}", degree, nodes.size()));
  }
  return degree;
}

std::vector<mpq_class> nodes_from_zero(std::size_t count) {
  std::vector<mpq_class> nodes(count);
  std::iota(nodes.begin(), nodes.end(), 0L);
  return nodes;
}

}  // namespace

mpq_class polynomial_value(const Coefficients& p, const mpq_class& x) {
  const Coefficients constant = substitute(p, {x});
  return constant.empty() ? mpq_class(0) : constant.front();
}

Coefficients taylor_shift(const Coefficients& p, const mpq_class& shift) {
  return substitute(p, {shift, 1});
}

// FLINT has these two only for integer nodes. Pass k divides by x - nodes[k], which leaves the
// remainder at k and the quotient above it.
Coefficients to_newton_form(const Coefficients& p, const std::vector<mpq_class>& nodes) {
  Coefficients form = without_last_zeros(p);
  const std::size_t degree = degree_within_nodes(form, nodes);
  for (std::size_t k = 0; k < degree; ++k) {
    for (std::size_t i = degree; i-- > k;) form[i] += nodes[k] * form[i + 1];
  }
  return form;
}

Coefficients from_newton_form(const Coefficients& form, const std::vector<mpq_class>& nodes) {
  Coefficients p = without_last_zeros(form);
  const std::size_t degree = degree_within_nodes(p, nodes);
  for (std::size_t k = degree; k-- > 0;) {
    for (std::size_t i = k; i < degree; ++i) p[i] -= nodes[k] * p[i + 1];
  }
  return p;
}

Coefficients to_stirling_form(const Coefficients& p) {
  return to_newton_form(p, nodes_from_zero(p.size()));
}

Coefficients from_stirling_form(const Coefficients& form) {
  return from_newton_form(form, nodes_from_zero(form.size()));
}

}  // namespace rankwise::calc
