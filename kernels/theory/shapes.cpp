// Partitions, plane partitions and Young tableaux.

#include <algorithm>
#include <cmath>
#include <numeric>

#include "kernels/structures/exact/flint_polynomial.hpp"
#include "kernels/theory/subjects.hpp"

namespace rankwise::detail::theory {
namespace {

using Shape = std::vector<Int>;  // positive rows, longest first

constexpr Int kLargestPartitioned = 200'000;
constexpr Int kLongestSeries = 10'000'000;
constexpr Int kLargestByParts = 10'000;
constexpr Int kLargestPlanePartitioned = 3000;
constexpr Int kMostCells = 100'000;
constexpr Int kMostRows = 1000;
constexpr Int kMostCellsByDescents = 1000;

FlintPolynomial partition_series(Int n) {
  FlintPolynomial pentagonal;
  for (Int k = 0; k * (3 * k - 1) / 2 <= n; ++k) {
    pentagonal.set(k * (3 * k - 1) / 2, sign(k));
    pentagonal.set(k * (3 * k + 1) / 2, sign(k));
  }
  FlintPolynomial series;
  fmpz_poly_inv_series(series.get(), pentagonal.get(), n + 1);
  return series;
}

enum class Core : std::uint8_t { first_row, durfee_square };

// Without a core of side k, parts of at most k remain: below a row, and on two sides of a square.
Counts partitions_by_core(Int n, Core core) {
  const bool is_row = core == Core::first_row;
  Series rest = one(n);
  return tabulate(0, n, [&](Int k) {
    const Int cells = is_row ? k : k * k;
    if (cells > n) return BigInt(0);
    if (k > 0) apply_factor(rest, k, is_row ? -1 : -2);
    return rest[n - cells];
  });
}

Counts partitions_by_rank(Int n) {
  if (n == 0) return {{0, 1}};
  const FlintPolynomial all = partition_series(n);
  return tabulate(-n, n, [&](Int rank) {
    BigInt count = 0;
    for (Int k = 1; k <= n; ++k) {
      const Int rest = n - k * (3 * k - 1) / 2 - k * std::abs(rank);
      count += sign(k) * (all.coefficient(rest - k) - all.coefficient(rest));
    }
    return count;
  });
}

Theory partitions_with_largest(Int n, Int k) {
  const Int rest = n - k;
  Theory theory{.method = "Euler's product"};
  if (rest < 0 || k == 0) {
    theory.count = known_to_be(rest == 0 ? 1 : 0);
    return theory;
  }
  const Int bound = std::min(k, rest);
  const auto count = [=] {
    Series series = one(rest);
    for (Int part = 1; part <= bound; ++part) apply_factor(series, part, -1);
    return series[rest];
  };
  theory.count = rest <= kLongestSeries
                     ? within_work(1.0 * rest * bound, 4 * std::sqrt(rest), count)
                     : out_of_reach();
  // Without the first row and column, the diagram fits a box of parts - 1 by k - 1.
  const auto by_parts = [=] {
    Series box = one(rest);
    return tabulate(1, rest + 1, [&](Int parts) {
      if (parts > 1) {
        apply_factor(box, k + parts - 2, 1);
        apply_factor(box, parts - 1, -1);
      }
      return box[rest + 1 - parts];
    });
  };
  if (rest <= kLargestByParts)
    theory.distributions = {
        {.statistic = "parts", .name = "Gaussian binomials", .counts = by_parts}};
  return theory;
}

BigInt plane_partitions_in(Int n, Int rows) {
  return multisets(n, [rows](Int weight, const Series&) { return std::min(weight, rows); })[n];
}

Int cells_of(const Shape& shape) { return std::accumulate(shape.begin(), shape.end(), Int{0}); }

Shape conjugate(const Shape& shape) {
  Shape columns(shape.empty() ? 0 : shape[0]);
  for (const Int row : shape) {
    for (Int j = 0; j < row; ++j) ++columns[j];
  }
  return columns;
}

// n! times the differences of the first column's hooks, over their factorials.
BigInt frobenius(Shape shape) {
  if (!shape.empty() && std::ssize(shape) > shape[0]) shape = conjugate(shape);
  const Int rows = std::ssize(shape);
  BigInt above = factorial(cells_of(shape));
  BigInt below = 1;
  for (Int i = 0; i < rows; ++i) {
    BigInt gaps = 1;
    for (Int j = i + 1; j < rows; ++j) gaps *= shape[i] - shape[j] + j - i;
    above *= gaps;
    below *= factorial(shape[i] + rows - 1 - i);
  }
  return above / below;
}

Counts q_hook_formula(const Shape& shape) {
  const Shape columns = conjugate(shape);
  QProduct product;
  Int cells = 0;
  Int least = 0;
  for (Int i = 0; i < std::ssize(shape); ++i) {
    least += i * shape[i];
    for (Int j = 0; j < shape[i]; ++j) {
      ++product[++cells];
      --product[shape[i] - j + columns[j] - i - 1];
    }
  }
  return counts_of(expand(product), least);
}

Counts tableaux_by_descents(const Shape& shape) {
  const Int n = cells_of(shape);
  const BigInt hooks = factorial(n) / frobenius(shape);
  return descents_from(n, n, [&](Int values) -> BigInt {
    BigInt contents = 1;
    for (Int i = 0; i < std::ssize(shape); ++i) {
      for (Int j = 0; j < shape[i]; ++j) contents *= values + j - i;
    }
    return contents / hooks;
  });
}

// Pairs of tableaux of one shape, which starts with these rows and has so many more cells.
BigInt tableau_pairs(Shape& shape, Int more) {
  if (more == 0) {
    const BigInt each = frobenius(shape);
    return each * each;
  }
  BigInt pairs = 0;
  for (Int row = std::min(shape.back(), more); row > 0; --row) {
    shape.push_back(row);
    pairs += tableau_pairs(shape, more - row);
    shape.pop_back();
  }
  return pairs;
}

}  // namespace

Counts longest_increasing_by_rsk(Int n) {
  return tabulate(0, n, [n](Int first_row) {
    Shape shape{first_row};
    return tableau_pairs(shape, n - first_row);
  });
}

Theory partitions(const Arguments& arguments) {
  const Int n = arguments.integer("n");
  if (const auto k = arguments.optional_integer("k")) return partitions_with_largest(n, *k);
  const auto by_parts = [n] { return partitions_by_core(n, Core::first_row); };
  return {
      .method = "the pentagonal number theorem",
      .count = within(n <= kLargestPartitioned, [n] { return partition_series(n).coefficient(n); }),
      .distributions = {{.statistic = "parts", .name = "Euler's product", .counts = by_parts},
                        {.statistic = "largest", .name = "Euler's product", .counts = by_parts},
                        {.statistic = "durfee",
                         .name = "the Durfee square identity",
                         .counts = [n] { return partitions_by_core(n, Core::durfee_square); }},
                        {.statistic = "dyson_rank", .name = "Dyson's series", .counts = [n] {
                           return partitions_by_rank(n);
                         }}}};
}

Theory plane_partitions(const Arguments& arguments) {
  const Int n = arguments.integer("n");
  const auto by_side = [n] { return differences(0, n, std::bind_front(plane_partitions_in, n)); };
  return {.method = "MacMahon's product",
          .count = within(n <= kLargestPlanePartitioned, [n] { return plane_partitions_in(n, n); }),
          .distributions = {
              {.statistic = "trace",
               .name = "Stanley's trace formula",
               .counts = [n] { return multisets_by_size(n, [](Int weight) { return weight; }); }},
              {.statistic = "rows", .name = "MacMahon's product", .counts = by_side},
              {.statistic = "largest", .name = "MacMahon's product", .counts = by_side}}};
}

Theory tableaux(const Arguments& arguments) {
  Shape shape = arguments.integers("r");
  std::erase(shape, 0);
  const Int n = cells_of(shape);
  const bool thin = std::ssize(shape) <= kMostRows || shape[0] <= kMostRows;
  Theory theory{.method = "the Frobenius formula",
                .count = within(thin && n <= kMostCells, [shape] { return frobenius(shape); })};
  if (n <= kMostCellsByDescents) {
    theory.distributions.push_back({.statistic = "descents",
                                    .name = "the hook content formula",
                                    .counts = [shape] { return tableaux_by_descents(shape); }});
  }
  if (n <= kMostCells) {
    theory.distributions.push_back({.statistic = "major_index",
                                    .name = "the q-hook formula",
                                    .counts = [shape] { return q_hook_formula(shape); }});
  }
  return theory;
}

}  // namespace rankwise::detail::theory
