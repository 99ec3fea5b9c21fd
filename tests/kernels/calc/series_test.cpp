#include <gtest/gtest.h>

#include <random>
#include <rankwise/algebra.hpp>

namespace rankwise::calc {
namespace {

constexpr std::size_t kTerms = 9;

Coefficients random_coefficients(std::mt19937& random, std::size_t count) {
  Coefficients list(count);
  for (mpq_class& c : list) c = mpq_class(static_cast<int>(random() % 11) - 5) / (1 + random() % 4);
  return list;
}

mpq_class newton_value(const Coefficients& form, const Coefficients& nodes, const mpq_class& x) {
  mpq_class value = 0;
  mpq_class basis = 1;
  for (std::size_t k = 0; k < form.size(); basis *= x - nodes[k++]) value += form[k] * basis;
  return value;
}

Coefficients truncated_product(const Coefficients& f, const Coefficients& g) {
  Coefficients product(kTerms);
  for (std::size_t i = 0; i < f.size(); ++i) {
    for (std::size_t j = 0; j < g.size() && i + j < kTerms; ++j) product[i + j] += f[i] * g[j];
  }
  return product;
}

Coefficients plain_composition(const Coefficients& f, const Coefficients& g) {
  Coefficients sum(kTerms);
  for (std::size_t k = f.size(); k-- > 0;) {
    sum = truncated_product(sum, g);
    sum[0] += f[k];
  }
  return sum;
}

Coefficients plain_power(const Coefficients& f, int exponent) {
  Coefficients monomial(exponent + 1);
  monomial.back() = 1;
  return plain_composition(monomial, f);
}

TEST(CalcPolynomial, EveryFormHasTheSameValues) {
  std::mt19937 random(1);
  const Coefficients zeros(8);
  const Coefficients naturals = {0, 1, 2, 3, 4, 5, 6, 7};
  for (int trial = 0; trial < 100; ++trial) {
    const Coefficients p = random_coefficients(random, trial % 8);
    const Coefficients nodes = random_coefficients(random, 8);
    for (mpq_class x = -2; x < 2; x += mpq_class(1, 2)) {
      const mpq_class value = newton_value(p, zeros, x);
      EXPECT_EQ(polynomial_value(p, x), value);
      EXPECT_EQ(newton_value(taylor_shift(p, nodes[0]), zeros, x - nodes[0]), value);
      EXPECT_EQ(newton_value(to_newton_form(p, nodes), nodes, x), value);
      EXPECT_EQ(newton_value(to_stirling_form(p), naturals, x), value);
      EXPECT_EQ(newton_value(from_newton_form(p, nodes), zeros, x), newton_value(p, nodes, x));
      EXPECT_EQ(newton_value(from_stirling_form(p), zeros, x), newton_value(p, naturals, x));
    }
  }
  EXPECT_THROW(to_newton_form({1, 2, 3}, {1}), rankwise::Error);
}

TEST(CalcSeries, PowersAgreeWithProducts) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 200; ++trial) {
    Coefficients f = random_coefficients(random, 1 + random() % 3);
    const int up = static_cast<int>(random() % 5);
    const int down = 1 + static_cast<int>(random() % 3);
    EXPECT_EQ(series_power(f, up, kTerms), plain_power(f, up));
    if (f[0] == 0 || (f[0] < 0 && down == 2)) continue;
    const Coefficients base = plain_power(f, down);
    const mpq_class exponent = mpq_class(up) / down;
    EXPECT_EQ(series_power(base, exponent, kTerms), plain_power(f, up));
    EXPECT_EQ(truncated_product(series_power(base, -exponent, kTerms), plain_power(f, up)),
              plain_power(f, 0));
    EXPECT_EQ(series_power(base, exponent, 1).at(0), plain_power(f, up)[0]);
  }
  const mpq_class huge("100000000000000000001");
  EXPECT_EQ(series_power({0, 0, 4, 4}, {1, 2}, 3), (Coefficients{0, 2, 1}));
  EXPECT_EQ(series_power({-1, 1}, huge, 2), (Coefficients{-1, huge}));
  EXPECT_EQ(series_power({0, 2}, huge, 2), (Coefficients{0, 0}));
  EXPECT_THROW(series_power({2, 1}, huge, 2), rankwise::Error);
}

TEST(CalcSeries, CompositionsAgreeWithProducts) {
  std::mt19937 random(3);
  Coefficients exponential = {1};
  while (exponential.size() < kTerms)
    exponential.emplace_back(exponential.back() / exponential.size());
  for (int trial = 0; trial < 100; ++trial) {
    const Coefficients f = random_coefficients(random, random() % 12);
    Coefficients g = random_coefficients(random, 1 + random() % 12);
    g[0] = 0;
    EXPECT_EQ(series_compose(f, g, kTerms), plain_composition(f, g));
    EXPECT_EQ(series_exp(g, kTerms), plain_composition(exponential, g));
    if (g.size() < 2 || g[1] == 0) continue;
    EXPECT_EQ(plain_composition(g, series_revert(g, kTerms)), plain_power({0, 1}, 1));
    EXPECT_EQ(series_revert(g, 1), Coefficients(1));
  }
}

TEST(CalcSeries, RefusesWhatIsNoRationalSeries) {
  EXPECT_THROW(series_power({2, 1}, {1, 2}, 3), rankwise::Error);
  EXPECT_THROW(series_power({-1, 1}, {1, 2}, 3), rankwise::Error);
  EXPECT_THROW(series_power({0, 1}, {1, 2}, 3), rankwise::Error);
  EXPECT_THROW(series_power({0, 1}, -1, 3), rankwise::Error);
  EXPECT_THROW(series_power({}, -1, 3), rankwise::Error);
  EXPECT_THROW(series_exp({1, 1}, 3), rankwise::Error);
  EXPECT_THROW(series_exp({0, 1}, 0), rankwise::Error);
  EXPECT_THROW(series_compose({1, 1}, {1, 1}, 3), rankwise::Error);
  EXPECT_THROW(series_revert({0, 0, 1}, 3), rankwise::Error);
}

}  // namespace
}  // namespace rankwise::calc
