#include <algorithm>

#include "kernels/theory/subjects.hpp"

namespace rankwise::detail::theory {
namespace {

// The ways to each point of a row, from those of the row below.
BigInt paths_above_diagonal(Int ups, Int acrosses) {
  if (ups == 0) return 1;
  Series ways = one(acrosses);
  for (Int row = 1; row <= ups; ++row) {
    for (Int column = 1; column <= row * acrosses / ups; ++column) ways[column] += ways[column - 1];
  }
  return ways.back();
}

// The same, with a polynomial at each point.
Counts paths_by_area(Int ups, Int acrosses) {
  if (ups == 0) return {{0, 1}};
  std::vector<Counts> ways(acrosses + 1);
  ways[0][0] = 1;
  for (Int row = 1; row <= ups; ++row) {
    const Int last_below = (row - 1) * acrosses / ups;
    for (Int column = 0; column <= row * acrosses / ups; ++column) {
      Counts here = column > 0 ? ways[column - 1] : Counts();
      for (const auto& [area, count] : ways[column]) here[area + last_below - column] += count;
      ways[column] = std::move(here);
    }
  }
  return ways.back();
}

}  // namespace

Theory rational_dyck(const Arguments& arguments) {
  const Int ups = arguments.integer("a");
  const Int acrosses = arguments.integer("b");
  const auto areas = [=] { return paths_by_area(ups, acrosses); };
  Theory known{.method = "sums along the rows of the lattice",
               .count = within_work(static_cast<double>(ups * acrosses) / 2,
                                    static_cast<double>(ups + acrosses),
                                    [=] { return paths_above_diagonal(ups, acrosses); })};
  if (ups * acrosses <= 5000) {
    known.distributions = {
        {.statistic = "area", .name = "sums of polynomials along the rows", .counts = areas},
        {.statistic = "dinv", .name = "the area's, by the sweep map", .counts = areas}};
  }
  return known;
}

}  // namespace rankwise::detail::theory
