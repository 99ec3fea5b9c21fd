#include <map>
#include <set>

#include "kernels/structures/graphs/graph.hpp"
#include "kernels/theory/subjects.hpp"

namespace rankwise::detail::theory {
namespace {

// The star-mesh transformation. A vertex whose arcs out weigh w in all is removed, and each path
// through it, by arcs of weights a and b, becomes an arc of weight a b / w. That divides by w the
// total weight of the arborescences toward the root. It gives nothing after about a second.
std::optional<BigInt> by_removing_vertices(const graphs::Graph& graph, Symbol root, bool toward) {
  constexpr std::size_t kMostWork = 20'000'000;  // in limbs
  std::vector<std::map<Symbol, mpq_class>> arcs_out(graph.vertices);
  std::vector<std::set<Symbol>> sources(graph.vertices);
  const auto add = [&](Symbol from, Symbol to, const mpq_class& weight) {
    if (from == to || from == root) return;
    arcs_out[from][to] += weight;
    sources[to].insert(from);
  };
  for (const auto [from, to] : graph.edges) {
    if (toward || !graph.directed) add(from, to, 1);
    if (!toward || !graph.directed) add(to, from, 1);
  }
  mpq_class count = 1;
  std::size_t work = 0;
  for (Symbol vertex = 0; vertex < graph.vertices; ++vertex) {
    if (vertex == root) continue;
    mpq_class total = 0;
    for (const auto& [to, weight] : arcs_out[vertex]) {
      total += weight;
      sources[to].erase(vertex);
    }
    if (total == 0) return 0;
    count *= total;
    for (const Symbol from : sources[vertex]) {
      const mpq_class share = arcs_out[from].extract(vertex).mapped() / total;
      for (const auto& [to, weight] : arcs_out[vertex]) add(from, to, share * weight);
      work += arcs_out[vertex].size() * (8 + mpz_size(share.get_den_mpz_t()));
      if (work > kMostWork) return std::nullopt;
    }
  }
  return count.get_num();
}

Theory rooted_at(const Arguments& arguments, Int root, bool toward) {
  return {.method = "star-mesh transformations", .count = [arguments, root, toward] {
            return by_removing_vertices(graphs::graph_of(arguments), static_cast<Symbol>(root - 1),
                                        toward);
          }};
}

}  // namespace

Theory arborescences(const Arguments& arguments) {
  return rooted_at(arguments, arguments.integer("root"),
                   arguments.optional_integer("toward").has_value());
}

Theory sandpiles(const Arguments& arguments) {
  return rooted_at(arguments, arguments.integer("sink"), true);
}

}  // namespace rankwise::detail::theory
