#include "kernels/calc/public_graph.hpp"

#include "kernels/base/public_error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::graphs {

rankwise::calc::Graph to_public(Graph graph) {
  rankwise::calc::Graph result{.vertices = graph.vertices,
                               .directed = graph.directed,
                               .weights = std::move(graph.weights),
                               .names = std::move(graph.names)};
  result.edges.reserve(graph.edges.size());
  for (const auto [from, to] : graph.edges) result.edges.push_back({from, to});
  return result;
}

void require_vertex(const rankwise::calc::Graph& graph, Symbol vertex) {
  if (vertex >= 0 && vertex < graph.vertices) return;
  throw rankwise::Error(fmt::format("there is no vertex {}; the graph has {}, which count from 0",
                                    vertex, graph.vertices));
}

void require_sound(const rankwise::calc::Graph& graph) {
  with_public_errors([&] {
    if (graph.vertices < 0) refuse("a graph cannot have {} vertices", graph.vertices);
    require_within_limits(graph.vertices, graph.edges.size());
    if (!graph.weights.empty() && graph.weights.size() != graph.edges.size()) {
      refuse("the graph has {} edges, but {} weights", graph.edges.size(), graph.weights.size());
    }
    if (!graph.names.empty() && std::ssize(graph.names) != graph.vertices) {
      refuse("the graph has {} vertices, but {} names", graph.vertices, graph.names.size());
    }
    for (const mpq_class& weight : graph.weights) {
      if (weight.get_den() <= 0) {
        refuse("the weight {} needs a positive denominator", weight.get_str());
      }
    }
  });
  for (const auto [from, to] : graph.edges) {
    require_vertex(graph, from);
    require_vertex(graph, to);
  }
}

}  // namespace rankwise::detail::graphs

namespace rankwise::calc {

std::string Graph::name(std::int32_t vertex) const {
  detail::graphs::require_vertex(*this, vertex);
  return vertex < std::ssize(names) ? names[vertex] : std::to_string(vertex + 1);
}

std::int32_t Graph::vertex(std::string_view name) const {
  using detail::quote;
  std::optional<std::int32_t> found;
  for (std::int32_t each = 0; each < vertices; ++each) {
    if (this->name(each) != name) continue;
    if (found) throw Error(fmt::format("two vertices are named {}; rename one", quote(name)));
    found = each;
  }
  if (found) return *found;
  if (vertices <= 0) throw Error("the graph has no vertices");
  throw Error(fmt::format("no vertex is named {}; the first is {} and the last is {}", quote(name),
                          quote(this->name(0)), quote(this->name(vertices - 1))));
}

}  // namespace rankwise::calc
