// What binomial coefficients and their q-analogues count.

#include <algorithm>
#include <cmath>
#include <numeric>

#include "kernels/families/subsets/subsets.hpp"
#include "kernels/structures/exact/flint_polynomial.hpp"
#include "kernels/theory/subjects.hpp"

namespace rankwise::detail::theory {
namespace {

using Weights = std::vector<Int>;

constexpr const char* kAlongRow = "the recurrence along a row of Pascal's triangle";
constexpr Int kLongestRowSummed = 200'000;
constexpr double kMostWeightSteps = 1e9;
constexpr Int kLargestSumByLargestPart = 100'000;
constexpr double kMostGaussianTerms = 1e6;

BigInt row_sum(Int n) {
  BigInt sum = 0;
  BigInt entry = 1;
  for (Int k = 0; k <= n; ++k) {
    sum += entry;
    entry = entry * (n - k) / (k + 1);
  }
  return sum;
}

// The product of 1 + q^w. A negative w is taken out as a factor q^w.
Counts subset_sums(const Weights& weights) {
  FlintPolynomial product(1);
  Int least = 0;
  for (const Int weight : weights) {
    product += product.shifted(std::abs(weight));
    least += std::min<Int>(weight, 0);
  }
  return tabulate(least, least + product.degree(),
                  [&](Int sum) { return product.coefficient(sum - least); });
}

// The coefficient of t^k in the product of 1 + t q^w. In ascending order, the first j weights make
// the least sum of j, and of_size[j] starts from that sum.
Counts combination_sums(Weights weights, Int k) {
  std::ranges::sort(weights);
  const Int n = std::ssize(weights);
  std::vector<FlintPolynomial> of_size(k + 1);
  of_size[0].set(0, 1);
  for (Int i = 0; i < n; ++i) {
    for (Int j = std::min(i, k - 1); j >= std::max<Int>(k - (n - i), 0); --j) {
      of_size[j + 1] += of_size[j].shifted(weights[i] - weights[j]);
    }
  }
  const Int least = std::accumulate(weights.begin(), weights.begin() + k, Int{0});
  return tabulate(least, least + of_size[k].degree(),
                  [&](Int sum) { return of_size[k].coefficient(sum - least); });
}

BigInt compositions_up_to(Int n, Int k, Int largest) {
  BigInt ways = 0;
  for (Int over = 0; over <= std::min(k, n / (largest + 1)); ++over) {
    ways += sign(over) * choose(k, over) * multichoose(k, n - over * (largest + 1));
  }
  return ways;
}

// Its coefficient of x^f counts the patterns of echelon forms with f free entries.
FlintPolynomial gaussian_at(Int n, Int k, const FlintPolynomial& x) {
  FlintPolynomial patterns;
  for (const auto& [free, count] : counts_of(gaussian_binomial(n, k))) patterns.set(free, count);
  FlintPolynomial value;
  fmpz_poly_compose(value.get(), patterns.get(), x.get());
  return value;
}

}  // namespace

Theory subsets(const Arguments& arguments) {
  const Int n = arguments.integer("n");
  const auto by_sum = [n] {
    Weights elements(n);
    std::iota(elements.begin(), elements.end(), 1);
    return subset_sums(elements);
  };
  Theory theory{
      .method = "the sum of a row of Pascal's triangle",
      .count = within(n <= kLongestRowSummed, [n] { return row_sum(n); }),
      .distributions = {{.statistic = "size",
                         .name = "the binomial coefficients",
                         .counts = [n] { return tabulate(0, n, std::bind_front(choose, n)); }},
                        {.statistic = "sum", .name = "the product of 1 + q^i", .counts = by_sum}}};
  if (const std::optional<Weights> weights = detail::subsets::weights_in(arguments)) {
    theory.distributions.push_back({.statistic = "weight",
                                    .name = "the product of 1 + q^w",
                                    .counts = [=] { return subset_sums(*weights); }});
  }
  return theory;
}

Theory combinations(const Arguments& arguments) {
  const Int n = arguments.integer("n");
  const Int k = arguments.integer("k");
  const auto by_sum = [=] { return counts_of(gaussian_binomial(n, k), k * (k + 1) / 2); };
  Theory theory{
      .method = kAlongRow,
      .count = count_choices(n, k),
      .distributions = {{.statistic = "sum", .name = "the Gaussian binomial", .counts = by_sum}}};
  const std::optional<Weights> weights = detail::subsets::weights_in(arguments);
  if (!weights || k == 0 || k > n) return theory;
  const auto [lightest, heaviest] = std::ranges::minmax(*weights);
  const double terms = (static_cast<double>(heaviest) - lightest + 1) * std::min(k, n - k + 1);
  if (terms * k * (n - k + 1) <= kMostWeightSteps) {
    theory.distributions.push_back({.statistic = "weight",
                                    .name = "the product of 1 + t q^w",
                                    .counts = [=] { return combination_sums(*weights, k); }});
  }
  return theory;
}

Theory compositions(const Arguments& arguments) {
  const Int n = arguments.integer("n");
  const Int k = arguments.integer("k");
  const Sequence with_zeros = [=](Int zeros) -> BigInt {
    return choose(k, zeros) * multichoose(k - zeros, n - (k - zeros));
  };
  Theory theory{
      .method = kAlongRow,
      .count = count_choices(n == 0 ? 0 : n + k - 1, n),
      .distributions = {{.statistic = "zeros", .name = "products of two binomials", .counts = [=] {
                           return tabulate(std::max<Int>(k - n, 0), k, with_zeros);
                         }}}};
  if (n <= kLargestSumByLargestPart) {
    theory.distributions.push_back(
        {.statistic = "largest", .name = "inclusion and exclusion", .counts = [=] {
           return differences(0, n, std::bind_front(compositions_up_to, n, k));
         }});
  }
  return theory;
}

Theory chains(const Arguments& arguments) {
  const Int n = arguments.integer("n");
  const Sequence of_length = [n](Int length) -> BigInt {
    if ((n + 1 - length) % 2 != 0) return 0;
    const Int lowest = (n + 1 - length) / 2;
    return choose(n, lowest) - choose(n, lowest - 1);
  };
  return {
      .method = kAlongRow,
      .count = count_choices(n, n / 2),
      .distributions = {{.statistic = "length", .name = "differences of binomials", .counts = [=] {
                           return tabulate(1, n + 1, of_length);
                         }}}};
}

Theory subspaces(const Arguments& arguments) {
  const Int n = arguments.integer("n");
  const Int k = arguments.integer("k");
  const Int q = arguments.integer("q");
  const double terms = static_cast<double>(k) * (n - k);
  const auto count = [=] { return gaussian_at(n, k, FlintPolynomial(q)).coefficient(0); };
  const auto by_nonzeros = [=] {
    const FlintPolynomial forms = gaussian_at(n, k, FlintPolynomial(1) + FlintPolynomial(q - 1, 1));
    return tabulate(k, k + forms.degree(), [&](Int all) { return forms.coefficient(all - k); });
  };
  return {.method = "the coefficients of the Gaussian binomial",
          .count = terms <= kMostGaussianTerms
                       ? within_work(2 * terms * std::max<Int>(std::min(k, n - k), 0), n, count)
                       : out_of_reach(),
          .distributions = {{.statistic = "nonzeros",
                             .name = "the Gaussian binomial at 1 + (Q - 1) t",
                             .counts = by_nonzeros}}};
}

}  // namespace rankwise::detail::theory
