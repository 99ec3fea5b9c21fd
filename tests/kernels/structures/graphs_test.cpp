#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "kernels/structures/graphs/names.hpp"
#include "kernels/structures/graphs/weights.hpp"
#include "tests/support/refusal.hpp"

namespace rankwise::detail::graphs {
namespace {

// How many vertices have each degree.
std::map<int, int> degrees_in(const Graph& graph) {
  std::vector<int> degree(graph.vertices);
  for (const auto [from, to] : graph.edges) {
    ++degree[from];
    ++degree[to];
  }
  std::map<int, int> counts;
  for (const int each : degree) ++counts[each];
  return counts;
}

TEST(NamedGraphs, HaveTheirDegreesAndSortedEdges) {
  for (const auto& [name, degrees] :
       std::map<std::string, std::map<int, int>>{{"complete:5", {{4, 5}}},
                                                 {"bipartite:2,5", {{2, 5}, {5, 2}}},
                                                 {"path:4", {{1, 2}, {2, 2}}},
                                                 {"wheel:8", {{3, 7}, {7, 1}}},
                                                 {"grid:3x4", {{2, 4}, {3, 6}, {4, 2}}},
                                                 {"cylinder:3x5", {{3, 10}, {4, 5}}},
                                                 {"torus:3x4", {{4, 12}}},
                                                 {"cube:4", {{4, 16}}},
                                                 {"petersen", {{3, 10}}},
                                                 {"dodecahedron", {{3, 20}}}}) {
    const Graph graph = named_graph(name);
    EXPECT_EQ(degrees_in(graph), degrees) << name;
    EXPECT_EQ(std::ranges::adjacent_find(graph.edges, std::greater_equal{}), graph.edges.end());
    EXPECT_TRUE(std::ranges::all_of(graph.edges, [](auto edge) { return edge.from < edge.to; }));
  }
}

TEST(NamedGraphs, RefuseBadSizesBeforeAllocating) {
  for (const char* name : {"complete:1000000", "grid:100000x100000", "cube:40"}) {
    EXPECT_NE(refusal_of([&] { named_graph(name); }).find("limited"), std::string::npos) << name;
  }
  EXPECT_TRUE(refusal_of([] { named_graph("grid:5"); }).ends_with("like grid:5x5"));
}

TEST(GraphText, KeepsAllOfAGraph) {
  const Graph graph{
      3, {{0, 1}, {1, 0}, {2, 2}}, true, {mpq_class(-3, 2), 4, 0}, {"names", "", "a \"b\""}};
  EXPECT_EQ(graph.text(), "digraph 3\n1-2:-3/2\n2-1:4\n3-3:0\nnames\nnames\n\na \"b\"");
  EXPECT_EQ(Graph::from_text(graph.text()), graph);

  std::string text;
  Names(graph).write_edges(graph.edges, text);
  EXPECT_EQ(text, R"(names-"" ""-names "a ""b"""-"a ""b""")");
  EXPECT_EQ(Names(graph).read_edges(text), graph.edges);
}

TEST(GraphWeights, NameTheScaleThatTheyNeed) {
  const Graph graph = Graph::from_text("graph 3 1-2:5/4 2-3:-2 1-3:1/2");
  EXPECT_NE(scaled_weights(graph, 10).unavailable.find("--weight-scale 100 "), std::string::npos);
  const Weights weights = scaled_weights(graph, 4);
  EXPECT_EQ(weights.of_edge, (std::vector<std::int64_t>{5, -8, 2}));
  EXPECT_EQ(weights.bounds_of_sum(2).least, -6);
  EXPECT_EQ(weights.bounds_of_sum(2).most, 7);
  EXPECT_NE(scaled_weights(graph, std::int64_t{1} << 61).unavailable, "");
}

}  // namespace
}  // namespace rankwise::detail::graphs
