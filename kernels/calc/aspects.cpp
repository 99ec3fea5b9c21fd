#include "kernels/calc/aspects.hpp"

#include <algorithm>
#include <set>

#include "kernels/base/error.hpp"
#include "kernels/model/family.hpp"
#include "kernels/structures/exact/flint_polynomial.hpp"

// After gmpxx.h, since FLINT defines macros with common names.
#include <flint/fmpz_mat.h>

namespace rankwise::detail {
namespace {

using RootDegree = std::optional<std::int64_t>;

FlintPolynomial with_root(std::int64_t root) {
  return FlintPolynomial(1, 1) - FlintPolynomial(root);
}

FlintPolynomial polynomial_of(const Aspects& aspects) {
  FlintPolynomial polynomial;
  for (std::int64_t power = aspects.vertices(); power >= 0; --power)
    polynomial.set(power, aspects.coefficients[power]);
  return polynomial;
}

Aspects aspects_from(const FlintPolynomial& polynomial, RootDegree degree, bool is_simple) {
  Aspects aspects{.coefficients = {}, .degree = degree, .is_simple = is_simple};
  for (std::int64_t power = 0; power <= polynomial.degree(); ++power)
    aspects.coefficients.push_back(polynomial.coefficient(power));
  return aspects;
}

// Each root r becomes c - r.
FlintPolynomial roots_taken_from(std::int64_t c, const FlintPolynomial& polynomial) {
  FlintPolynomial result;
  fmpz_poly_compose(result.get(), polynomial.get(), (FlintPolynomial() - with_root(c)).get());
  return polynomial.degree() % 2 == 0 ? result : FlintPolynomial() - result;
}

// The roots are all sums, or all products, of a root of each. Their power sums follow from those of
// the two, and give the polynomial by Newton's identities.
FlintPolynomial roots_in_pairs(const FlintPolynomial& a, const FlintPolynomial& b, bool adds) {
  const std::int64_t roots = a.degree() * b.degree();
  require_size(roots, Aspects::kLargestBuilt, "a product's number of vertices");
  const auto power_sums = [roots](const FlintPolynomial& polynomial) {
    FlintPolynomial sums;
    fmpz_poly_power_sums(sums.get(), polynomial.get(), roots + 1);
    std::vector<BigInt> all;
    for (std::int64_t power = 0; power <= roots; ++power) all.push_back(sums.coefficient(power));
    return all;
  };
  const std::vector<BigInt> left = power_sums(a);
  const std::vector<BigInt> right = power_sums(b);
  FlintPolynomial sums;
  for (std::int64_t power = 0; power <= roots; ++power) {
    BigInt sum = adds ? BigInt(0) : left[power] * right[power];
    BigInt choices = 1;
    for (std::int64_t i = 0; adds && i <= power; ++i) {
      sum += choices * left[i] * right[power - i];
      scale_exactly(choices, power - i, i + 1);
    }
    sums.set(power, sum);
  }
  FlintPolynomial result;
  fmpz_poly_power_sums_to_poly(result.get(), sums.get());
  return result;
}

std::int64_t regular_degree(const Aspects& aspects, std::string_view construction) {
  if (!aspects.degree || !aspects.is_simple)
    refuse("the aspects of {} are known only for regular graphs without loops or parallel edges",
           construction);
  return *aspects.degree;
}

// With 1 for `loops`, each vertex counts as its own neighbour, which makes the product strong.
Aspects product_of_adjacencies(const Aspects& a, const Aspects& b, std::int64_t loops) {
  const std::int64_t left = regular_degree(a, "a direct or strong product") + loops;
  const std::int64_t right = regular_degree(b, "a direct or strong product") + loops;
  const FlintPolynomial products = roots_in_pairs(roots_taken_from(left, polynomial_of(a)),
                                                  roots_taken_from(right, polynomial_of(b)), false);
  return aspects_from(roots_taken_from(left * right, products), left * right - loops, true);
}

// The aspects but the first 0, each raised by so much.
FlintPolynomial others_raised_by(std::int64_t amount, const Aspects& aspects) {
  return roots_taken_from(amount, roots_taken_from(0, polynomial_of(aspects) / with_root(0)));
}

}  // namespace

Aspects Aspects::of(const graphs::Graph& graph) {
  if (graph.directed) refuse("aspects need an undirected graph; add --undirected");
  if (graph.vertices == 0) refuse("aspects need a graph with a vertex");
  require_size(graph.vertices, kLargestGiven, "finding the aspects of a given graph");
  fmpz_mat_t laplacian;
  fmpz_mat_init(laplacian, graph.vertices, graph.vertices);
  Object degrees(graph.vertices);
  std::set<std::pair<Symbol, Symbol>> pairs;
  for (const auto [from, to] : graph.edges) {
    if (from == to) continue;
    pairs.insert(std::minmax(from, to));
    for (const auto& [near, far] : {std::pair(from, to), std::pair(to, from)}) {
      fmpz_set_si(fmpz_mat_entry(laplacian, near, near), ++degrees[near]);
      fmpz_sub_ui(fmpz_mat_entry(laplacian, near, far), fmpz_mat_entry(laplacian, near, far), 1);
    }
  }
  FlintPolynomial polynomial;
  fmpz_mat_charpoly(polynomial.get(), laplacian);
  fmpz_mat_clear(laplacian);
  const bool is_regular = std::ranges::count(degrees, degrees.front()) == graph.vertices;
  return aspects_from(polynomial, is_regular ? RootDegree(degrees.front()) : std::nullopt,
                      pairs.size() == graph.edges.size());
}

BigInt Aspects::spanning_trees() const { return abs(coefficients[1]) / vertices(); }

Aspects aspects_of_complement(const Aspects& a) {
  if (!a.is_simple) refuse("only a graph without loops or parallel edges has a complement");
  const std::int64_t n = a.vertices();
  return aspects_from(roots_taken_from(n, polynomial_of(a) / with_root(0)) * with_root(0),
                      a.degree ? RootDegree(n - 1 - *a.degree) : std::nullopt, true);
}

Aspects aspects_of_line_graph(const Aspects& a) {
  const std::int64_t degree = regular_degree(a, "a line graph");
  const std::int64_t edges = a.vertices() * degree / 2;
  if (edges == 0) refuse("the line graph of a graph without edges has no vertex");
  require_size(edges, Aspects::kLargestBuilt, "a line graph's number of vertices");
  FlintPolynomial more;
  fmpz_poly_pow(more.get(), with_root(2 * degree).get(), std::abs(edges - a.vertices()));
  return aspects_from(edges < a.vertices() ? polynomial_of(a) / more : polynomial_of(a) * more,
                      2 * degree - 2, true);
}

Aspects aspects_of_union(const Aspects& a, const Aspects& b) {
  require_size(a.vertices() + b.vertices(), Aspects::kLargestBuilt, "a union's number of vertices");
  return aspects_from(polynomial_of(a) * polynomial_of(b),
                      a.degree == b.degree ? a.degree : std::nullopt, a.is_simple && b.is_simple);
}

Aspects aspects_of_join(const Aspects& a, const Aspects& b) {
  const std::int64_t m = a.vertices();
  const std::int64_t n = b.vertices();
  require_size(m + n, Aspects::kLargestBuilt, "a join's number of vertices");
  const bool is_regular = a.degree && b.degree && *a.degree + n == *b.degree + m;
  return aspects_from(
      others_raised_by(n, a) * others_raised_by(m, b) * with_root(0) * with_root(m + n),
      is_regular ? RootDegree(a.degree.value_or(0) + n) : std::nullopt, a.is_simple && b.is_simple);
}

Aspects aspects_of_cartesian_product(const Aspects& a, const Aspects& b) {
  return aspects_from(roots_in_pairs(polynomial_of(a), polynomial_of(b), true),
                      a.degree && b.degree ? RootDegree(*a.degree + *b.degree) : std::nullopt,
                      a.is_simple && b.is_simple);
}

Aspects aspects_of_direct_product(const Aspects& a, const Aspects& b) {
  return product_of_adjacencies(a, b, 0);
}
Aspects aspects_of_strong_product(const Aspects& a, const Aspects& b) {
  return product_of_adjacencies(a, b, 1);
}

}  // namespace rankwise::detail
