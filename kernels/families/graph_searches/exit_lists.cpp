#include "kernels/families/graph_searches/exit_lists.hpp"

#include <algorithm>
#include <numeric>

namespace rankwise::detail::graph_searches {

ExitLists::ExitLists(const Graph& graph) : first(graph.vertices + 1) {
  // Backwards, since each list fills from its end.
  const auto each_exit = [&](const auto& visit) {
    for (auto edge = static_cast<Symbol>(graph.edges.size()); edge-- > 0;) {
      const auto [from, to] = graph.edges[edge];
      visit(from, Exit{to, edge});
      if (!graph.directed && from != to) visit(to, Exit{from, edge});
    }
  };
  each_exit([&](Symbol vertex, Exit) { ++first[vertex]; });
  std::partial_sum(first.begin(), first.end(), first.begin());
  exits.resize(first.back());
  each_exit([&](Symbol vertex, Exit exit) { exits[--first[vertex]] = exit; });
}

Graph underlying_graph(const Graph& graph) {
  Graph simple{.vertices = graph.vertices};
  for (const auto [from, to] : graph.edges) {
    if (from != to) simple.edges.push_back({std::min(from, to), std::max(from, to)});
  }
  std::ranges::sort(simple.edges);
  simple.edges.erase(std::ranges::unique(simple.edges).begin(), simple.edges.end());
  return simple;
}

}  // namespace rankwise::detail::graph_searches
