// Each rule against the graph that it describes, built from the definition.

#include "kernels/calc/aspects.hpp"

#include <gtest/gtest.h>

#include <set>
#include "tests/support/built_in.hpp"

namespace rankwise::detail {
namespace {

using graphs::Graph;

bool are_adjacent(const Graph& graph, Symbol u, Symbol v) {
  return std::ranges::count(graph.edges, Graph::Edge{u, v}) +
             std::ranges::count(graph.edges, Graph::Edge{v, u}) >
         0;
}

void expect_aspects(const Aspects& built, Symbol vertices,
                    const std::function<bool(Symbol, Symbol)>& is_edge) {
  Graph graph{.vertices = vertices};
  for (Symbol v = 0; v < vertices; ++v) {
    for (Symbol u = 0; u < v; ++u) {
      if (is_edge(u, v)) graph.edges.push_back({u, v});
    }
  }
  const Aspects direct = Aspects::of(graph);
  EXPECT_EQ(built.coefficients, direct.coefficients);
  EXPECT_EQ(built.degree, direct.degree);
  EXPECT_EQ(built.spanning_trees(),
            built_in("spanning-trees").at("'" + graph.text() + "'").count());
}

TEST(CalcAspects, FollowFromThoseOfTheParts) {
  const std::vector<std::string> names = {"complete:1", "path:2",     "path:4",
                                          "cycle:5",    "complete:4", "bipartite:2,3"};
  for (const std::string& first : names) {
    const Graph g = graphs::named_graph(first);
    const Aspects a = Aspects::of(g);
    const Symbol m = g.vertices;
    expect_aspects(aspects_of_complement(a), m,
                   [&](Symbol u, Symbol v) { return !are_adjacent(g, u, v); });
    if (a.degree > 0) {
      expect_aspects(
          aspects_of_line_graph(a), static_cast<Symbol>(g.edges.size()), [&](Symbol e, Symbol f) {
            return std::set{g.edges[e].from, g.edges[e].to, g.edges[f].from, g.edges[f].to}
                       .size() == 3;
          });
    }
    for (const std::string& second : names) {
      const Graph h = graphs::named_graph(second);
      const Aspects b = Aspects::of(h);
      const Symbol n = h.vertices;
      const auto inside = [&](Symbol u, Symbol v) {
        return are_adjacent(g, u, v) || are_adjacent(h, u - m, v - m);
      };
      const auto cartesian = [&](Symbol u, Symbol v) {
        return (u / n == v / n && are_adjacent(h, u % n, v % n)) ||
               (u % n == v % n && are_adjacent(g, u / n, v / n));
      };
      const auto direct = [&](Symbol u, Symbol v) {
        return are_adjacent(g, u / n, v / n) && are_adjacent(h, u % n, v % n);
      };
      expect_aspects(aspects_of_union(a, b), m + n, inside);
      expect_aspects(aspects_of_join(a, b), m + n,
                     [&](Symbol u, Symbol v) { return inside(u, v) || (u < m && v >= m); });
      expect_aspects(aspects_of_cartesian_product(a, b), m * n, cartesian);
      if (!a.degree || !b.degree) {
        EXPECT_THROW(aspects_of_direct_product(a, b), Error);
        continue;
      }
      expect_aspects(aspects_of_direct_product(a, b), m * n, direct);
      expect_aspects(aspects_of_strong_product(a, b), m * n,
                     [&](Symbol u, Symbol v) { return direct(u, v) || cartesian(u, v); });
    }
  }
}

}  // namespace
}  // namespace rankwise::detail
