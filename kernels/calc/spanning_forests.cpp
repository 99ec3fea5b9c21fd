#include "kernels/calc/spanning_forests.hpp"

#include <algorithm>

#include "kernels/calc/public_graph.hpp"
#include "kernels/structures/graphs/greedy_forest.hpp"

namespace rankwise::detail::graphs {

rankwise::calc::Components grow_forest(const rankwise::calc::Graph& graph,
                                       std::vector<std::int32_t> roots) {
  std::vector<Object> edges_at(graph.vertices);
  for (Symbol edge = 0; edge < std::ssize(graph.edges); ++edge) {
    edges_at[graph.edges[edge].from].push_back(edge);
    edges_at[graph.edges[edge].to].push_back(edge);
  }
  for (Symbol vertex = 0; vertex < graph.vertices; ++vertex) roots.push_back(vertex);

  const Object none(graph.vertices, -1);
  rankwise::calc::Components forest{
      .count = 0, .component = none, .parent = none, .parent_edge = none};
  Object queue;
  for (const Symbol root : roots) {
    if (forest.component[root] >= 0) continue;
    forest.component[root] = forest.count;
    queue = {root};
    for (std::size_t at = 0; at < queue.size(); ++at) {
      const Symbol vertex = queue[at];
      for (const Symbol edge : edges_at[vertex]) {
        const auto [from, to] = graph.edges[edge];
        const Symbol other = from == vertex ? to : from;
        if (forest.component[other] >= 0) continue;
        forest.component[other] = forest.count;
        forest.parent[other] = vertex;
        forest.parent_edge[other] = edge;
        queue.push_back(other);
      }
    }
    ++forest.count;
  }
  return forest;
}

}  // namespace rankwise::detail::graphs

namespace rankwise::calc {

Components components(const Graph& graph) {
  detail::graphs::require_sound(graph);
  return detail::graphs::grow_forest(graph, {});
}

// Kruskal's method.
SpanningForest minimum_spanning_forest(const Graph& graph) {
  detail::graphs::require_sound(graph);
  const std::vector<mpq_class>& weights = graph.weights;
  detail::Object lightest_first = detail::graphs::indices_below(graph.edges.size());
  if (!weights.empty()) {
    std::ranges::stable_sort(lightest_first,
                             [&](auto a, auto b) { return weights[a] < weights[b]; });
  }
  SpanningForest forest;
  forest.edges = detail::graphs::greedy_forest(graph, lightest_first);
  for (const std::int32_t edge : forest.edges) {
    forest.weight += weights.empty() ? mpq_class(edge + 1) : weights[edge];
  }
  forest.weight.canonicalize();
  std::ranges::sort(forest.edges);
  return forest;
}

}  // namespace rankwise::calc
