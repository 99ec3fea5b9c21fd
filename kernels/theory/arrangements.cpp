// Structures on labels: permutations of sets and multisets, set partitions and labeled trees.

#include <algorithm>
#include <cmath>
#include <numeric>

#include "kernels/theory/subjects.hpp"

namespace rankwise::detail::theory {
namespace {

constexpr Int kLargestFactorial = 100'000;
constexpr Int kLongestWordByDescents = 2000;

BigInt product_of_range(Int first, Int last) {
  BigInt product = 1;
  for (Int factor = first; factor <= last; ++factor) product *= factor;
  return product;
}

Count count_in_triangle(Triangle triangle, Int n, Int k) {
  if (k > n) return known_to_be(0);
  // Eulerian numbers are symmetric, so they are large near the diagonal too.
  const double factors = triangle == eulerian_runs ? n : n - k;
  return within_work(2.0 * (k + 1) * (n - k + 1), factors * std::log2(n + 1) / 3,
                     [=] { return triangle_entry(triangle, n, k); });
}

Count count_in_row(Int n, std::function<BigInt()> count) {
  return within_work(1.0 * n * n, n * std::log2(n + 1) / 3, std::move(count));
}

enum class Part : std::uint8_t { block, cycle };

// The ways to split 0, 1, ..., n labels into parts of bounded size, by the part of the last label.
Series assemblies(Part part, Int n, Int smallest, Int largest) {
  Series ways = one(n);
  for (Int m = 1; m <= n; ++m) {
    for (Int size = smallest; size <= std::min(m, largest); ++size) {
      ways[m] += ways[m - size] * (part == Part::cycle ? product_of_range(m - size + 1, m - 1)
                                                       : choose(m - 1, size - 1));
    }
  }
  return ways;
}

Counts by_largest(Part part, Int n) {
  return differences(0, n, [=](Int largest) { return assemblies(part, n, 1, largest)[n]; });
}

Counts by_singletons(Part part, Int n) {
  const Series without = assemblies(part, n, 2, n);
  return tabulate(0, n, [&](Int k) -> BigInt { return choose(n, k) * without[n - k]; });
}

// The inner vertices are the symbols of the Prüfer code.
Series trees_by_leaves(Int n) {
  if (n < 2) return {n};
  const Series codes = triangle_row(stirling_blocks, n - 2);
  Series trees(n + 1);
  BigInt labelings = 1;
  for (Int inner = 0; inner <= n - 2; labelings *= n - inner++) {
    trees[n - inner] = labelings * codes[inner];
  }
  return trees;
}

// Largest first.
std::vector<Int> multiplicities(const std::vector<Int>& symbols) {
  std::map<Int, Int> times;
  for (const Int symbol : symbols) ++times[symbol];
  std::vector<Int> all;
  all.reserve(times.size());
  for (const auto& [symbol, count] : times) all.push_back(count);
  std::ranges::sort(all, std::greater());
  return all;
}

// The multinomial coefficient of the symbols, times `kept` over their number. By the cycle lemma,
// that counts the forests with these degrees and `kept` roots.
Count count_arrangements(const std::vector<Int>& symbols, Int kept) {
  if (symbols.empty()) return known_to_be(1);
  const std::vector<Int> times = multiplicities(symbols);
  const double steps = std::ssize(symbols) - times[0];
  return within_work(2 * steps, steps * std::log2(symbols.size()) / 2, [=]() -> BigInt {
    BigInt ways = 1;
    Int placed = 0;
    for (const Int count : times) ways *= choose(placed += count, count);
    return ways * kept / placed;
  });
}

Theory forests(const std::vector<Int>& degrees) {
  const Int roots = std::ssize(degrees) - std::accumulate(degrees.begin(), degrees.end(), Int{0});
  return {.method = "Lagrange inversion, as a product of binomials",
          .count = count_arrangements(degrees, roots)};
}

}  // namespace

Theory permutations(const Arguments& arguments) {
  const Int n = arguments.integer("n");
  const auto mahonian = [n] { return counts_of(q_multinomial(std::vector<Int>(n, 1))); };
  const auto eulerian = [n] { return counts_of(triangle_row(eulerian_runs, n), n == 0 ? 0 : -1); };
  return {.method = "the recurrence for factorials",
          .count = within(n <= kLargestFactorial, [n] { return product_of_range(1, n); }),
          .distributions = {
              {.statistic = "inversions", .name = "the Mahonian numbers", .counts = mahonian},
              {.statistic = "descents", .name = "the Eulerian numbers", .counts = eulerian},
              {.statistic = "major_index", .name = "the Mahonian numbers", .counts = mahonian},
              {.statistic = "cycles",
               .name = "the Stirling numbers of the first kind",
               .counts = [n] { return counts_of(triangle_row(stirling_cycles, n)); }},
              {.statistic = "longest_cycle",
               .name = "the exponential formula",
               .counts = [n] { return by_largest(Part::cycle, n); }},
              {.statistic = "fixed_points",
               .name = "the rencontres numbers",
               .counts = [n] { return by_singletons(Part::cycle, n); }},
              {.statistic = "excedances", .name = "the Eulerian numbers", .counts = eulerian},
              {.statistic = "longest_increasing",
               .name = "the Robinson-Schensted correspondence",
               .counts = [n] { return longest_increasing_by_rsk(n); }}}};
}

Theory permutations_by_cycles(const Arguments& arguments) {
  return {
      .method = "the recurrence for Stirling numbers of the first kind",
      .count = count_in_triangle(stirling_cycles, arguments.integer("n"), arguments.integer("k"))};
}

Theory permutations_by_runs(const Arguments& arguments) {
  return {
      .method = "the recurrence for Eulerian numbers",
      .count = count_in_triangle(eulerian_runs, arguments.integer("n"), arguments.integer("k"))};
}

Theory set_partitions(const Arguments& arguments) {
  const Int n = arguments.integer("n");
  const std::string method = "the recurrence for Stirling numbers of the second kind";
  if (const std::optional<Int> k = arguments.optional_integer("k")) {
    return {.method = method, .count = count_in_triangle(stirling_blocks, n, *k)};
  }
  return {.method = method,
          .count = count_in_row(n, [n] { return total(triangle_row(stirling_blocks, n)); }),
          .distributions = {{.statistic = "blocks",
                             .name = "the Stirling numbers of the second kind",
                             .counts = [n] { return counts_of(triangle_row(stirling_blocks, n)); }},
                            {.statistic = "largest_block",
                             .name = "the exponential formula",
                             .counts = [n] { return by_largest(Part::block, n); }},
                            {.statistic = "singletons",
                             .name = "the exponential formula",
                             .counts = [n] { return by_singletons(Part::block, n); }}}};
}

Theory labeled_trees(const Arguments& arguments) {
  const Int n = arguments.integer("n");
  return {.method = "the sum of Rényi's counts by leaves",
          .count = count_in_row(n, [n] { return total(trees_by_leaves(n)); }),
          .distributions = {{.statistic = "leaves", .name = "Rényi's formula", .counts = [n] {
                               return counts_of(trees_by_leaves(n));
                             }}}};
}

Theory multiset_permutations(const Arguments& arguments) {
  const std::vector<Int>& symbols = arguments.integers("a");
  const Int n = std::ssize(symbols);
  const std::vector<Int> times = multiplicities(symbols);
  const auto mahonian = [times] { return counts_of(q_multinomial(times)); };
  const Sequence fillings = [times](Int values) {
    BigInt ways = 1;
    for (const Int count : times) ways *= multichoose(values, count);
    return ways;
  };
  Theory theory{.method = "a product of binomials",
                .count = count_arrangements(symbols, n),
                .distributions = {
                    {.statistic = "inversions", .name = "the q-multinomial", .counts = mahonian},
                    {.statistic = "major_index", .name = "the q-multinomial", .counts = mahonian}}};
  if (n <= kLongestWordByDescents) {
    theory.distributions.push_back(
        {.statistic = "descents", .name = "Simon Newcomb's numbers", .counts = [=] {
           return descents_from(n, n == 0 ? 0 : n - times[0], fillings);
         }});
  }
  return theory;
}

Theory lukasiewicz(const Arguments& arguments) {
  std::vector<Int> degrees = arguments.integers("d");
  degrees.push_back(0);  // the last leaf of the tree
  return forests(degrees);
}

Theory forests_by_degree(const Arguments& arguments) {
  return forests(arguments.integers("degrees"));
}

}  // namespace rankwise::detail::theory
