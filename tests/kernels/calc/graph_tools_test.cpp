#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <random>
#include <rankwise/graphs.hpp>

#include "kernels/calc/tree_text.hpp"

namespace rankwise::calc {
namespace {

using detail::parse_tree;

// With loops, parallel edges and tied weights.
Graph random_multigraph(std::mt19937& random, int vertices, int edges) {
  const auto below = [&](int bound) { return static_cast<int>(random() % bound); };
  Graph graph{.vertices = vertices, .directed = below(2) == 0};
  const int kind = below(4);
  for (int edge = 0; edge < edges; ++edge) {
    graph.edges.push_back({below(vertices), below(vertices)});
    if (kind == 0) continue;
    mpq_class weight = below(5);
    if (kind >= 2) weight /= 1 + below(10);
    if (kind == 3) weight <<= 40 * below(3);
    graph.weights.push_back(weight);
  }
  return graph;
}

constexpr int kUnreachable = 1000;

std::vector<std::vector<int>> all_distances(const Graph& graph, unsigned edges = ~0U) {
  std::vector distance(graph.vertices, std::vector(graph.vertices, kUnreachable));
  for (std::size_t edge = 0; edge < graph.edges.size(); ++edge) {
    const auto [from, to] = graph.edges[edge];
    if ((edges >> edge & 1) != 0) distance[from][to] = distance[to][from] = 1;
  }
  for (int via = 0; via < graph.vertices; ++via) {
    distance[via][via] = 0;
    for (auto& row : distance) {
      for (int v = 0; v < graph.vertices; ++v)
        row[v] = std::min(row[v], row[via] + distance[via][v]);
    }
  }
  return distance;
}

int count_pieces(const Graph& graph, unsigned edges = ~0U) {
  int pieces = 0;
  for (const auto& row : all_distances(graph, edges)) {
    pieces += *std::ranges::find_if(row, [](int d) { return d < kUnreachable; }) == 0 ? 1 : 0;
  }
  return pieces;
}

int colorings_from(const Graph& graph, int colors, Object& chosen) {
  if (std::ssize(chosen) == graph.vertices) {
    return std::ranges::none_of(graph.edges,
                                [&](auto e) { return chosen[e.from] == chosen[e.to]; });
  }
  int count = 0;
  for (chosen.push_back(0); chosen.back() < colors; ++chosen.back()) {
    count += colorings_from(graph, colors, chosen);
  }
  chosen.pop_back();
  return count;
}

TEST(GraphTools, EachChromaticBasisCountsColorings) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 120; ++trial) {
    const int vertices = trial % 6;
    const Graph graph = random_multigraph(random, vertices, random() % (vertices + 1));
    const ChromaticPolynomial polynomial = chromatic_polynomial(graph);
    for (int x = 0; x <= vertices; ++x) {
      const auto value = [&](const std::vector<mpz_class>& terms, int last_root) {
        mpz_class sum = 0;
        for (int k = vertices; k >= 0; --k) sum = sum * (x - std::min(k, last_root)) + terms.at(k);
        return sum;
      };
      Object chosen;
      const int count = colorings_from(graph, x, chosen);
      EXPECT_EQ(value(polynomial.power, 0), count);
      EXPECT_EQ(value(polynomial.tree, 1), count);
      EXPECT_EQ(value(polynomial.falling, vertices), count);
    }
  }
}

// A feasible flow and a cut of the same value prove each other.
TEST(GraphTools, FlowIsFeasibleAndFillsTheSmallestMinimumCut) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 1500; ++trial) {
    const Graph graph = random_multigraph(random, 2 + trial % 7, random() % 25);
    const int source = random() % graph.vertices;
    const int sink = (source + 1 + random() % (graph.vertices - 1)) % graph.vertices;
    const auto capacity = [&](int e) { return graph.weights.empty() ? 1 : graph.weights[e]; };
    const Flow flow = maximum_flow(graph, source, sink);
    std::vector<mpq_class> surplus(graph.vertices);
    surplus[source] = flow.value;
    surplus[sink] = -flow.value;
    for (int edge = 0; edge < std::ssize(graph.edges); ++edge) {
      ASSERT_TRUE(abs(flow.of_edge[edge]) <= capacity(edge));
      ASSERT_TRUE(!graph.directed || flow.of_edge[edge] >= 0);
      surplus[graph.edges[edge].from] -= flow.of_edge[edge];
      surplus[graph.edges[edge].to] += flow.of_edge[edge];
    }
    ASSERT_EQ(std::ranges::count(surplus, mpq_class(0)), graph.vertices);
    // A subset comes before its supersets.
    for (unsigned side = 0;; ++side) {
      ASSERT_LT(side, 1U << graph.vertices);
      const auto inside = [&](int vertex) { return (side >> vertex & 1) != 0; };
      if (!inside(source) || inside(sink)) continue;
      Object cut;
      mpq_class total = 0;
      for (int edge = 0; edge < std::ssize(graph.edges); ++edge) {
        const auto [from, to] = graph.edges[edge];
        if (graph.directed ? inside(from) && !inside(to) : inside(from) != inside(to)) {
          cut.push_back(edge);
          total += capacity(edge);
        }
      }
      if (total != flow.value) continue;
      EXPECT_EQ(flow.cut_edges, cut);
      EXPECT_EQ(std::ssize(flow.source_side), std::popcount(side));
      EXPECT_TRUE(std::ranges::all_of(flow.source_side, inside));
      break;
    }
  }
}

TEST(GraphTools, MinimumForestIsTheFirstOfTheLightest) {
  std::mt19937 random(3);
  for (int trial = 0; trial < 200; ++trial) {
    Graph graph = random_multigraph(random, 1 + trial % 6, random() % 10);
    for (mpq_class& weight : graph.weights) weight -= 1;
    const int pieces = count_pieces(graph);
    std::optional<SpanningForest> best;
    for (unsigned edges = 0; edges < 1U << graph.edges.size(); ++edges) {
      if (std::popcount(edges) != graph.vertices - pieces) continue;
      if (count_pieces(graph, edges) != pieces) continue;
      SpanningForest forest;
      for (int edge = 0; edge < std::ssize(graph.edges); ++edge) {
        if ((edges >> edge & 1) == 0) continue;
        forest.edges.push_back(edge);
        forest.weight += graph.weights.empty() ? edge + 1 : graph.weights[edge];
      }
      if (!best || forest.weight < best->weight) best = forest;
    }
    const SpanningForest found = minimum_spanning_forest(graph);
    EXPECT_EQ(found.weight, best->weight);
    EXPECT_EQ(found.edges, best->edges);
  }
}

TEST(GraphTools, ComponentsAndSekaninasCycleAgreeWithDistances) {
  std::mt19937 random(4);
  for (int trial = 0; trial < 500; ++trial) {
    const int vertices = 1 + trial % 16;
    const Graph graph = random_multigraph(random, vertices, random() % (2 * vertices));
    const auto distance = all_distances(graph);
    const Components found = components(graph);
    ASSERT_EQ(found.count, count_pieces(graph));
    for (int v = 0; v < vertices; ++v) {
      for (int u = 0; u < v; ++u) {
        EXPECT_EQ(found.component[u] == found.component[v], distance[u][v] < kUnreachable);
      }
      const auto root =
          std::ranges::find(found.component, found.component[v]) - found.component.begin();
      ASSERT_EQ(found.parent[v] < 0, v == root);
      if (v == root) continue;
      EXPECT_EQ(distance[root][found.parent[v]] + 1, distance[root][v]);
      const auto [from, to] = graph.edges[found.parent_edge[v]];
      EXPECT_EQ(std::minmax(from, to), std::minmax(v, found.parent[v]));
    }
    if (found.count > 1) {
      EXPECT_THROW(sekanina_cycle(graph), Error);
      continue;
    }
    const Object cycle = sekanina_cycle(graph, trial % vertices);
    EXPECT_EQ(cycle.front(), trial % vertices);
    for (int v = 0; v < vertices; ++v) {
      ASSERT_EQ(std::ranges::count(cycle, v), 1);
      EXPECT_LE(distance[cycle[v]][cycle[(v + 1) % vertices]], 3);
    }
  }
}

void visit_below(const Object& parents, int node, int level, Traversal order, Object& visited,
                 Object& levels) {
  const bool before =
      order == Traversal::prepostorder ? level % 2 == 0 : order != Traversal::postorder;
  for (int child = 0; child < std::ssize(parents); ++child) {
    if (parents[child] != node) continue;
    levels[child] = level;
    if (before) visited.push_back(child);
    visit_below(parents, child, level + 1, order, visited, levels);
    if (!before) visited.push_back(child);
  }
}

TEST(GraphTools, TraversalsFollowTheirRecursiveDefinitions) {
  std::mt19937 random(5);
  for (int trial = 0; trial < 400; ++trial) {
    Graph forest{.vertices = trial % 20, .directed = true};
    Object nodes;
    for (int node = 0; node < forest.vertices; ++node) nodes.push_back(node);
    std::ranges::shuffle(nodes, random);
    Object parents(nodes.size(), -1);
    for (std::size_t i = 1; i < nodes.size(); ++i) {
      if (random() % 8 == 0) continue;
      parents[nodes[i]] = nodes[random() % i];
      forest.edges.push_back({parents[nodes[i]], nodes[i]});
    }
    for (const Traversal order : {Traversal::preorder, Traversal::postorder,
                                  Traversal::breadth_first, Traversal::prepostorder}) {
      Object visited;
      Object levels(nodes.size());
      visit_below(parents, -1, 0, order, visited, levels);
      if (order == Traversal::breadth_first) {
        std::ranges::stable_sort(visited, {}, [&](int node) { return levels[node]; });
      }
      EXPECT_EQ(traverse(forest, order), visited);
    }
  }
}

TEST(GraphTools, ReadsTreesWithTheirNames) {
  const Graph tree = parse_tree("[&R] ((1:0.5,'it''s: (b)'[x]:2)\n:1e-3, Homo sapiens )top;\n");
  EXPECT_EQ(tree.names, (std::vector<std::string>{"top", "#2", "1", "it's: (b)", "Homo sapiens"}));
  EXPECT_EQ(traverse(tree, Traversal::preorder, tree.vertex("1")), (Object{2, 1, 0, 4, 3}));
  EXPECT_EQ(traverse(parse_tree("(()()) ()"), Traversal::postorder), (Object{1, 2, 0, 3}));
  for (const char* text : {"(()", "())", "(a,b", "(a,'b);", "a,b;"}) {
    EXPECT_THROW(parse_tree(text), Error) << text;
  }
}

TEST(GraphTools, WalksALongPath) {
  constexpr int kNodes = 200'000;
  const Graph path = parse_tree(std::string(kNodes, '(') + std::string(kNodes, ')'));
  EXPECT_EQ(traverse(path, Traversal::postorder).front(), kNodes - 1);
  EXPECT_EQ(sekanina_cycle(path).back(), 1);
  EXPECT_EQ(maximum_flow(path, 0, kNodes - 1).value, 1);
}

TEST(GraphTools, RefusesBadInput) {
  const Graph pair{.vertices = 2, .edges = {{0, 1}}};
  EXPECT_THROW(maximum_flow(pair, 1, 1), Error);
  EXPECT_THROW(maximum_flow(pair, 0, 2), Error);
  EXPECT_THROW(pair.vertex("3"), Error);
  EXPECT_THROW(maximum_flow({2, {{0, 1}}, false, {-1}}, 0, 1), Error);
  EXPECT_THROW(maximum_flow({2, {{0, 1}}, false, {mpq_class(1) << 70'000}}, 0, 1), Error);
  EXPECT_THROW(minimum_spanning_forest({2, {{0, 1}}, false, {1, 2}}), Error);
  EXPECT_THROW(components({2, {{0, 2}}}), Error);
  EXPECT_THROW(traverse({2, {{0, 1}, {1, 0}}}, Traversal::preorder), Error);
  EXPECT_THROW(chromatic_polynomial({2001}), Error);
}

}  // namespace
}  // namespace rankwise::calc
