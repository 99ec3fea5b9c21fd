#include <utility>

#include "kernels/theory/subjects.hpp"

namespace rankwise::detail::theory {
namespace {

BigInt pairings(Int pairs) {
  BigInt ways = 1;
  for (Int odd = 1; odd < 2 * pairs; odd += 2) ways *= odd;
  return ways;
}

BigInt telephone_number(Int n) {
  BigInt before = 1;
  BigInt ways = 1;
  for (Int m = 1; m < n; ++m) {
    before *= m;
    before += ways;
    std::swap(before, ways);
  }
  return ways;
}

// Matchings by their crossings.
Series touchard_riordan(Int pairs) {
  Series series(pairs * (pairs + 1) / 2 + 1);
  for (Int k = 0; k <= pairs; ++k) {
    series[k * (k + 1) / 2] =
        sign(k) * (choose(2 * pairs, pairs - k) - choose(2 * pairs, pairs - k - 1));
  }
  apply_factor(series, 1, -pairs);
  return series;
}

// Involutions of n with so many arcs or more.
std::vector<KnownDistribution> by_arcs(Int n, Int fewest) {
  const auto crossings = [=] {
    Counts counts;
    for (Int arcs = fewest; arcs <= n / 2; ++arcs) {
      for (const auto& [value, ways] : counts_of(touchard_riordan(arcs))) {
        counts[value] += ways * choose(n, 2 * arcs);
      }
    }
    return counts;
  };
  const auto fixed_points = [=] {
    return tabulate(0, n - 2 * fewest, [n](Int fixed) -> BigInt {
      return (n - fixed) % 2 == 0 ? BigInt(choose(n, fixed) * pairings((n - fixed) / 2)) : 0;
    });
  };
  return {{.statistic = "crossings", .name = "the Touchard-Riordan formula", .counts = crossings},
          {.statistic = "nestings", .name = "the Touchard-Riordan formula", .counts = crossings},
          {.statistic = "fixed_points",
           .name = "binomials times double factorials",
           .counts = fixed_points}};
}

}  // namespace

Theory involutions(const Arguments& arguments) {
  const Int n = arguments.integer("n");
  return {.method = "the telephone numbers' recurrence",
          .count = [n] { return telephone_number(n); },
          .distributions = by_arcs(n, 0)};
}

Theory matchings(const Arguments& arguments) {
  const Int n = arguments.integer("n");
  return {.method = "the product of the odd numbers",
          .count = [n] { return pairings(n); },
          .distributions = by_arcs(2 * n, n)};
}

}  // namespace rankwise::detail::theory
