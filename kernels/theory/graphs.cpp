// Families on a user's graph.

#include <algorithm>
#include <cmath>
#include <memory>

#include "kernels/methods/frontier/chromatic.hpp"
#include "kernels/structures/exact/flint_polynomial.hpp"
#include "kernels/structures/graphs/euler_count.hpp"
#include "kernels/structures/graphs/weights.hpp"
#include "kernels/theory/graph_reductions.hpp"
#include "kernels/theory/subjects.hpp"

// After gmpxx.h, since FLINT defines macros with common names.
#include <flint/fmpz_mat.h>

namespace rankwise::detail::theory {
namespace {

using graphs::Graph;

constexpr Int kLargestDeterminant = 500;
// The vertices cubed, times the degree of the weights' polynomial.
constexpr double kMostWeightedSteps = 2e8;
// The chromatic polynomial is always in reach up to here.
constexpr Int kMostVerticesByColors = 20;

std::shared_ptr<const Graph> shared_graph(const Arguments& arguments) {
  return std::make_shared<const Graph>(graphs::graph_of(arguments));
}

// The determinant of the Laplacian without vertex 0, where edge e has conductance 2^exponent(e).
BigInt tree_sum(const Graph& graph, const std::function<Int(std::size_t)>& exponent,
                void (*determinant)(fmpz*, const fmpz_mat_struct*)) {
  if (graph.vertices <= 1) return graph.vertices;
  fmpz_mat_t laplacian;
  fmpz_mat_init(laplacian, graph.vertices - 1, graph.vertices - 1);
  fmpz conductance = 0;
  const auto add = [&](Symbol row, Symbol column) {
    if (row == 0 || column == 0) return;
    fmpz* entry = fmpz_mat_entry(laplacian, row - 1, column - 1);
    (row == column ? fmpz_add : fmpz_sub)(entry, entry, &conductance);
  };
  for (std::size_t edge = 0; edge < graph.edges.size(); ++edge) {
    const auto [from, to] = graph.edges[edge];
    if (from == to) continue;
    fmpz_one(&conductance);
    fmpz_mul_2exp(&conductance, &conductance, exponent(edge));
    for (const Symbol row : {from, to}) {
      for (const Symbol column : {from, to}) add(row, column);
    }
  }
  BigInt sum = from_flint([&](fmpz* result) { determinant(result, laplacian); });
  fmpz_clear(&conductance);
  fmpz_mat_clear(laplacian);
  return sum;
}

BigInt count_trees(const Graph& graph) {
  return tree_sum(graph, [](std::size_t) { return 0; }, fmpz_mat_det);
}

// With conductances q^weight and q a power of 2 above the number of trees, the determinant's digits
// in base q are the counts.
Counts trees_by_weight(const Graph& graph, const std::vector<Int>& weights, Int lightest) {
  const BigInt trees = count_trees(graph);
  if (trees == 0) return {};
  const auto bits = static_cast<Int>(mpz_sizeinbase(trees.get_mpz_t(), 2));
  const FlintPolynomial packed(tree_sum(
      graph, [&](std::size_t edge) { return (weights[edge] - lightest) * bits; },
      fmpz_mat_det_bareiss));
  FlintPolynomial digits;
  fmpz_poly_bit_unpack_unsigned(digits.get(), packed.get()->coeffs, bits);
  Counts counts;
  for (Int excess = 0; excess <= digits.degree(); ++excess) {
    if (const BigInt count = digits.coefficient(excess); count != 0) {
      counts[BigInt(BigInt(lightest) * (graph.vertices - 1) + excess).get_si()] = count;
    }
  }
  return counts;
}

// The k-th difference of the chromatic polynomial at 0 counts the colorings onto k given colors.
Counts colorings_by_colors(const Graph& graph, Int colors) {
  const Series polynomial = graphs::chromatic_polynomial(graph).value();
  return tabulate(0, std::min<Int>(colors, graph.vertices), [&](Int used) -> BigInt {
    BigInt onto = 0;
    for (Int k = 0; k <= used; ++k) {
      BigInt value = 0;
      for (std::size_t i = polynomial.size(); i-- > 0;) value = value * k + polynomial[i];
      onto += sign(used - k) * choose(used, k) * value;
    }
    return choose(colors, used) * onto;
  });
}

}  // namespace

Theory spanning_trees(const Arguments& arguments) {
  const auto graph = shared_graph(arguments);
  Theory theory{.method = "the matrix-tree theorem",
                .count = within(graph->vertices <= kLargestDeterminant,
                                [graph] { return count_trees(*graph); })};
  const std::vector<Int> weights = graphs::weights_of(*graph, arguments).of_edge;
  if (weights.empty()) return theory;
  const Int lightest = std::ranges::min(weights);
  const double range = BigInt(BigInt(std::ranges::max(weights)) - lightest + 1).get_d();
  if (std::pow(graph->vertices, 4) * range <= kMostWeightedSteps) {
    theory.distributions = {{.statistic = "weight",
                             .name = "the weighted matrix-tree theorem",
                             .counts = [=] { return trees_by_weight(*graph, weights, lightest); }}};
  }
  return theory;
}

Theory colorings(const Arguments& arguments) {
  const auto graph = shared_graph(arguments);
  const auto colors = static_cast<Symbol>(arguments.integer("k"));
  Theory theory{.method = "deletion and contraction",
                .count = [=] { return colorings_by_contraction(*graph, colors); }};
  if (graph->vertices <= kMostVerticesByColors) {
    theory.distributions = {{.statistic = "colors_used",
                             .name = "differences of the chromatic polynomial",
                             .counts = [=] { return colorings_by_colors(*graph, colors); }}};
  }
  return theory;
}

Theory hamilton_cycles(const Arguments& arguments) {
  return {.method = "contraction of paths, or inclusion and exclusion",
          .count = [graph = shared_graph(arguments)] { return cycles_by_contraction(*graph); }};
}

Theory euler_circuits(const Arguments& arguments) {
  return {
      .method = "the BEST theorem",
      .count = [graph = shared_graph(arguments)] { return graphs::count_euler_circuits(*graph); },
      .is_familys_count = true};
}

}  // namespace rankwise::detail::theory
