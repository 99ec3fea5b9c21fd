#include "kernels/theory/subjects.hpp"

namespace rankwise::detail::theory {
namespace {

// Before the last car, i cars stand to the left of the empty place, which it reaches from any of
// i + 1 preferences.
BigInt parked_by_last_car(Int n) {
  Series ways{1};
  for (Int cars = 0; cars < n; ++cars) {
    BigInt sum = 0;
    BigInt choices = 1;
    for (Int i = 0; i <= cars; ++i) {
      sum += choices * (i + 1) * ways[i] * ways[cars - i];
      choices = choices * (cars - i) / (i + 1);
    }
    ways.push_back(sum);
  }
  return ways.back();
}

// The same, with q for each place that the last car passes.
Counts kreweras_polynomial(Int n) {
  std::vector<Series> ways{{1}};
  for (Int cars = 0; cars < n; ++cars) {
    Series sum(cars * (cars + 1) / 2 + 1);
    for (Int i = 0; i <= cars; ++i) {
      Series left = ways[i];
      left.resize(left.size() + i);
      apply_factor(left, i + 1, 1);
      apply_factor(left, 1, -1);
      const Series& right = ways[cars - i];
      for (std::size_t a = 0; a < left.size(); ++a) {
        left[a] *= choose(cars, i);
        for (std::size_t b = 0; b < right.size(); ++b) sum[a + b] += left[a] * right[b];
      }
    }
    ways.push_back(std::move(sum));
  }
  return counts_of(ways.back());
}

}  // namespace

Theory parking_functions(const Arguments& arguments) {
  const Int n = arguments.integer("n");
  const auto areas = [n] { return kreweras_polynomial(n); };
  return {
      .method = "Kreweras's recurrence",
      .count = within(n <= 500, [n] { return parked_by_last_car(n); }),
      .distributions = {{.statistic = "area", .name = "Kreweras's polynomial", .counts = areas},
                        {.statistic = "dinv", .name = "Kreweras's polynomial", .counts = areas}}};
}

}  // namespace rankwise::detail::theory
