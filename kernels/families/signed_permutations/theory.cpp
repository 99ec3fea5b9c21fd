#include "kernels/theory/subjects.hpp"

namespace rankwise::detail::theory {
namespace {

BigInt product_of_multiples(Int step, Int n) {
  BigInt product = 1;
  for (Int i = 1; i <= n; ++i) product *= step * i;
  return product;
}

Counts type_b_lengths(Int n) {
  QProduct product{{1, -n}};
  for (Int i = 1; i <= n; ++i) ++product[2 * i];
  return counts_of(expand(product));
}

Counts type_b_eulerian(Int n) {
  return descents_from(n, n, [n](Int m) {
    BigInt power;
    mpz_ui_pow_ui(power.get_mpz_t(), 2 * m - 1, n);
    return power;
  });
}

}  // namespace

Theory signed_permutations(const Arguments& arguments) {
  const Int n = arguments.integer("n");
  const auto by_negatives = [n] {
    return tabulate(0, n,
                    [n](Int k) -> BigInt { return choose(n, k) * product_of_multiples(1, n); });
  };
  return {.method = "the product of the even numbers",
          .count = within(n <= 100'000, [n] { return product_of_multiples(2, n); }),
          .distributions = {{.statistic = "length",
                             .name = "the Poincare polynomial of type B",
                             .counts = [n] { return type_b_lengths(n); }},
                            {.statistic = "descents",
                             .name = "the Eulerian numbers of type B",
                             .counts = [n] { return type_b_eulerian(n); }},
                            {.statistic = "negatives",
                             .name = "binomials times a factorial",
                             .counts = by_negatives}}};
}

}  // namespace rankwise::detail::theory
