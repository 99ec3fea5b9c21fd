// Lattice paths, and the plane trees that they encode.

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernels/structures/exact/flint_polynomial.hpp"
#include "kernels/theory/subjects.hpp"

namespace rankwise::detail::theory {
namespace {

constexpr Int kLongestRecurrence = 200'000;
constexpr Int kLongestRow = 10'000'000;
constexpr Int kMostDissected = 20'000;
constexpr Int kMostNodesByHeight = 100;

Count count_catalan(Int n) {
  return within(n <= kLongestRecurrence, [n] { return n < 0 ? BigInt(0) : catalan(n); });
}

// Paths of ups and downs, no prefix of which has more than `slope` downs for each up.
Count count_paths(Int ups, Int downs, Int slope) {
  if (downs > slope * ups) return known_to_be(0);
  if (ups > kLongestRow) return out_of_reach();
  const double bits =
      std::min<double>(ups + downs, std::min(ups, downs) * std::log2(ups + downs + 1));
  return within_work(0.5 * ups * downs, bits / 2, [=] {
    Series ending_at(ups + 1, 1);
    for (Int down = 1; down <= downs; ++down) {
      for (Int up = (down + slope - 1) / slope + 1; up <= ups; ++up) {
        ending_at[up] += ending_at[up - 1];
      }
    }
    return ending_at[ups];
  });
}

// By reflection in both walls. The ceiling is at least ones - zeros.
BigInt paths_under(Int ones, Int zeros, Int ceiling) {
  const Int length = ones + zeros;
  BigInt paths = 0;
  for (Int k = zeros % (ceiling + 2); k <= length + 1; k += ceiling + 2) {
    paths += choose(length, k) - choose(length, k - 1);
  }
  return paths;
}

KnownDistribution by_height(Int ones, Int zeros) {
  return {.statistic = "height", .name = "the reflection principle", .counts = [=] {
            return differences(ones - zeros, ones, std::bind_front(paths_under, ones, zeros));
          }};
}

KnownDistribution by_peaks(std::string statistic, Int ones, Int zeros) {
  return {.statistic = std::move(statistic), .name = "the Narayana numbers", .counts = [=] {
            return tabulate(0, zeros, [=](Int peaks) -> BigInt {
              return choose(ones, peaks) * choose(zeros, peaks) -
                     choose(ones + 1, peaks) * choose(zeros - 1, peaks);
            });
          }};
}

KnownDistribution by_returns(std::string statistic, Int n) {
  return {.statistic = std::move(statistic), .name = "the ballot numbers", .counts = [n] {
            if (n == 0) return Counts{{0, 1}};
            return tabulate(
                1, n, [n](Int k) -> BigInt { return choose(2 * n - k, n) * k / (2 * n - k); });
          }};
}

// Catalan's convolution, where joining a left and a right part adds gain(left, right).
Counts q_convolution(Int n, Int least, Int (*gain)(Int left, Int right)) {
  std::vector<FlintPolynomial> of_size(n + 1);
  of_size[0].set(0, 1);
  for (Int size = 1; size <= n; ++size) {
    for (Int left = 0, right = size - 1; right >= 0; ++left, --right) {
      of_size[size] += (of_size[left] * of_size[right]).shifted(gain(left, right));
    }
  }
  return tabulate(least, least + of_size[n].degree(),
                  [&](Int value) { return of_size[n].coefficient(value - least); });
}

KnownDistribution carlitz(std::string statistic, Int n, Int least = 0) {
  return {.statistic = std::move(statistic), .name = "the Carlitz q-Catalan number", .counts = [=] {
            return q_convolution(n, least, [](Int left, Int) { return left; });
          }};
}

Counts macmahon_q_catalan(Int n) {
  QProduct product;
  for (Int i = 2; i <= n; ++i) {
    ++product[n + i];
    --product[i];
  }
  return counts_of(expand(product));
}

KnownDistribution by_tree_height(Int n, Int k) {
  return {.statistic = "height", .name = "the iteration of T = 1 + x T^k", .counts = [=] {
            FlintPolynomial trees;
            return differences(0, n, [&](Int) {
              fmpz_poly_pow_trunc(trees.get(), trees.get(), k, n + 1);
              trees = trees.shifted(1) + FlintPolynomial(1);
              return trees.coefficient(n);
            });
          }};
}

// (m + 1 + offset) a(m) = last a(m - 1) + older a(m - 2), from a(0) = 1 and a(1) = second.
Count count_by_three_terms(Int n, Int second, Int offset, std::pair<Int, Int> (*factors)(Int m)) {
  return within(n <= kLongestRecurrence, [=] {
    BigInt before = 1;
    BigInt number = n == 0 ? 1 : second;
    for (Int m = 2; m <= n; ++m) {
      const auto [last, older] = factors(m);
      before = (last * number + older * before) / (m + 1 + offset);
      before.swap(number);
    }
    return number;
  });
}

// A Dyck path, with level steps put in.
BigInt paths_with_ups(Int steps, Int ups) {
  return 2 * ups > steps ? BigInt(0) : choose(steps, 2 * ups) * catalan(ups);
}

Series kirkman_cayley(Int n) {
  if (n == 0) return {1};
  Series trees{0, 1};
  for (Int j = 1; j < n; ++j) trees.push_back(trees[j] * ((n - j) * (n + j + 1)) / (j * (j + 1)));
  return trees;
}

}  // namespace

Theory dyck(const Arguments& arguments) {
  const Int n = arguments.integer("n");
  return {.method = "the Catalan recurrence",
          .count = count_catalan(n),
          .distributions = {carlitz("area", n),
                            by_height(n, n),
                            by_peaks("peaks", n, n),
                            by_returns("returns", n),
                            {.statistic = "major_index",
                             .name = "MacMahon's q-Catalan number",
                             .counts = [n] { return macmahon_q_catalan(n); }},
                            carlitz("dinv", n),
                            carlitz("bounce", n),
                            by_returns("last_run", n)}};
}

Theory ballot(const Arguments& arguments) {
  const Int ones = arguments.integer("ones");
  const Int zeros = arguments.integer("zeros");
  Theory theory{.method = "the recurrence of the ballot triangle",
                .count = count_paths(ones, zeros, 1)};
  if (zeros <= ones) {
    theory.distributions = {by_height(ones, zeros), by_peaks("peaks", ones, zeros)};
  }
  return theory;
}

Theory motzkin(const Arguments& arguments) {
  const Int n = arguments.integer("n");
  if (const std::optional<Int> ups = arguments.optional_integer("u")) {
    return {.method = "a binomial times a Catalan number",
            .count = within(2 * *ups <= kLongestRecurrence / 4 || 2 * *ups > n,
                            [=] { return paths_with_ups(n, *ups); })};
  }
  return {
      .method = "the Motzkin recurrence",
      .count = count_by_three_terms(n, 1, 1, [](Int m) { return std::pair(2 * m + 1, 3 * m - 3); }),
      .distributions = {
          {.statistic = "ups", .name = "binomials times Catalan numbers", .counts = [n] {
             return tabulate(0, n / 2, std::bind_front(paths_with_ups, n));
           }}}};
}

Theory schroder_paths(const Arguments& arguments) {
  const Int n = arguments.integer("n");
  const Sequence with_ups = [n](Int ups) { return paths_with_ups(n + ups, ups); };
  // Exchanging peaks with level steps shows that they are distributed alike.
  const Sequence with_peaks = [=](Int peaks) { return with_ups(n - peaks); };
  return {.method = "the Schröder recurrence",
          .count = count_by_three_terms(n, 2, 0, [](Int m) { return std::pair(6 * m - 3, 2 - m); }),
          .distributions = {{.statistic = "ups",
                             .name = "binomials times Catalan numbers",
                             .counts = [=] { return tabulate(0, n, with_ups); }},
                            {.statistic = "peaks",
                             .name = "binomials times Catalan numbers",
                             .counts = [=] { return tabulate(0, n, with_peaks); }}}};
}

Theory binary_trees(const Arguments& arguments) {
  const Int n = arguments.integer("n");
  const Sequence with_leaves = [n](Int leaves) -> BigInt {
    if (leaves == 0) return n == 0 ? 1 : 0;
    return paths_with_ups(n - 1, leaves - 1) << (n + 1 - 2 * leaves);
  };
  const Sequence strahler_up_to = [n](Int order) { return paths_under(n, n, (2L << order) - 2); };
  return {.method = "the Catalan recurrence",
          .count = count_catalan(n),
          .distributions = {
              by_tree_height(n, 2),
              {.statistic = "leaves",
               .name = "Touchard's identity",
               .counts = [=] { return tabulate(0, (n + 1) / 2, with_leaves); }},
              {.statistic = "path_length",
               .name = "a q-analogue of Catalan's convolution",
               .counts =
                   [n] {
                     return q_convolution(n, 0, [](Int left, Int right) { return left + right; });
                   }},
              {.statistic = "strahler", .name = "the heights of Dyck paths", .counts = [=] {
                 return differences(0, std::ilogb(n + 1), strahler_up_to);
               }}}};
}

Theory ordered_trees(const Arguments& arguments) {
  const Int edges = arguments.integer("n") - 1;
  Theory theory{.method = "the Catalan recurrence", .count = count_catalan(edges)};
  if (edges > 0) {
    theory.distributions = {by_height(edges, edges), by_peaks("leaves", edges, edges),
                            by_returns("root_degree", edges), carlitz("path_length", edges, edges)};
  }
  return theory;
}

Theory kary_trees(const Arguments& arguments) {
  const Int n = arguments.integer("n");
  const Int k = arguments.integer("k");
  Theory theory{.method = "the recurrence for paths under a line",
                .count = count_paths(n, (k - 1) * n, k - 1)};
  if (n <= kMostNodesByHeight) theory.distributions = {by_tree_height(n, k)};
  return theory;
}

Theory schroder_trees(const Arguments& arguments) {
  const Int n = arguments.integer("n");
  return {.method = "the sum of the Kirkman-Cayley numbers",
          .count = within(n <= kMostDissected, [n] { return total(kirkman_cayley(n)); }),
          .distributions = {{.statistic = "inner_nodes",
                             .name = "the Kirkman-Cayley numbers",
                             .counts = [n] { return counts_of(kirkman_cayley(n)); }}}};
}

}  // namespace rankwise::detail::theory
