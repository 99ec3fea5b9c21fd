#include <algorithm>

#include "kernels/base/public_error.hpp"
#include "kernels/calc/public_graph.hpp"
#include "kernels/methods/frontier/chromatic.hpp"

namespace rankwise::calc {
namespace {

// In the basis whose element k is the product of x - min(i, last_root) over all i < k. Each pass
// divides by one factor, and leaves the remainder in its place.
std::vector<mpz_class> in_product_basis(std::vector<mpz_class> terms, std::size_t last_root) {
  for (std::size_t k = 0; k < terms.size(); ++k) {
    for (std::size_t i = terms.size() - 1; i > k; --i) {
      mpz_addmul_ui(terms[i - 1].get_mpz_t(), terms[i].get_mpz_t(), std::min(k, last_root));
    }
  }
  return terms;
}

}  // namespace

ChromaticPolynomial chromatic_polynomial(const Graph& graph) {
  namespace graphs = detail::graphs;
  graphs::require_sound(graph);
  if (graph.vertices > graphs::kMostChromaticDegree) {
    throw Error(
        fmt::format("a chromatic polynomial is limited to {} vertices, and this graph has {}",
                    graphs::kMostChromaticDegree, graph.vertices));
  }
  graphs::Graph bare{.vertices = graph.vertices};
  for (const auto [from, to] : graph.edges) bare.edges.push_back({from, to});
  const auto power = detail::with_public_errors([&] { return graphs::chromatic_polynomial(bare); });
  if (!power) {
    throw Error(
        "this graph is too wide for its chromatic polynomial; above 20 vertices a graph must be "
        "narrow, like a long grid");
  }
  return {.power = *power,
          .falling = in_product_basis(*power, power->size()),
          .tree = in_product_basis(*power, 1)};
}

}  // namespace rankwise::calc
