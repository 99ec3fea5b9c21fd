#include "kernels/families/spanning_trees/revolving_door.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <random>

#include "kernels/families/spanning_trees/laplacian.hpp"

namespace rankwise::detail::spanning_trees {
namespace {

using graphs::Graph;
using Trees = std::vector<Object>;

Order door(const Graph& graph, std::uint64_t trees_per_shard = kTreesPerShard) {
  return revolving_door_order(std::make_shared<const Graph>(graph), trees_per_shard);
}

BigInt determinant(const Graph& graph) {
  return count_by_determinant(Sweep(std::make_shared<const Graph>(graph)));
}

Graph random_multigraph(std::mt19937& random, unsigned vertices, unsigned edges) {
  Graph graph{.vertices = static_cast<Symbol>(vertices)};
  const auto any = [&] { return static_cast<Symbol>(random() % vertices); };
  while (graph.edges.size() < edges) graph.edges.push_back({any(), any()});
  return graph;
}

bool is_spanning_tree(const Graph& graph, const Object& edges) {
  Object part(graph.vertices);
  std::iota(part.begin(), part.end(), 0);
  for (const Symbol edge : edges) {
    const Symbol a = part[graph.edges[edge - 1].from];
    const Symbol b = part[graph.edges[edge - 1].to];
    if (a == b) return false;
    std::ranges::replace(part, a, b);
  }
  return std::ssize(edges) == graph.vertices - 1 && std::ranges::is_sorted(edges);
}

Trees trees_by_brute_force(const Graph& graph) {
  Trees trees;
  for (unsigned set = 0; set < 1U << graph.edges.size(); ++set) {
    if (std::popcount(set) != graph.vertices - 1) continue;
    Object edges;
    for (unsigned rest = set; rest != 0; rest &= rest - 1) {
      edges.push_back(std::countr_zero(rest) + 1);
    }
    if (is_spanning_tree(graph, edges)) trees.push_back(edges);
  }
  std::ranges::sort(trees);
  return trees;
}

// The trees of all shards, sorted. Holds each step within a shard to the change that it reports,
// and the tiles to the cursor.
Trees checked_trees(const Order& order, std::size_t most = SIZE_MAX) {
  Trees trees;
  const auto tiles = order.tiles();
  for (BigInt shard = 0; shard < order.shards(); ++shard) {
    const std::size_t start = trees.size();
    const auto cursor = order.steps.cursor(shard);
    for (auto tree = cursor->next(); tree && trees.size() < most; tree = cursor->next()) {
      trees.emplace_back(tree->begin(), tree->end());
      if (trees.size() == start + 1) continue;
      const Change change = cursor->change().value();
      Object expected = trees[trees.size() - 2];
      EXPECT_EQ(std::erase(expected, change.removed), 1);
      expected.insert(std::ranges::lower_bound(expected, change.added), change.added);
      EXPECT_EQ(trees.back(), expected);
    }
    tiles->seek(shard);
    Trees tiled;
    while (start + tiled.size() < most) {
      const Tile tile = tiles->next(std::min<std::size_t>(37, most - start - tiled.size()));
      if (tile.size == 0) break;
      for (std::size_t lane = 0; lane < tile.size; ++lane) {
        const ObjectView tree = tile.decoder->object(lane);
        tiled.emplace_back(tree.begin(), tree.end());
      }
    }
    EXPECT_TRUE(std::equal(tiled.begin(), tiled.end(), trees.begin() + start, trees.end()));
    if (testing::Test::HasFailure()) break;
  }
  std::ranges::sort(trees);
  EXPECT_EQ(std::ranges::adjacent_find(trees), trees.end());
  return trees;
}

std::uint64_t shard_size(const Order& order, const BigInt& shard) {
  return order.steps.time(shard, UINT64_MAX).objects;
}

TEST(RevolvingDoor, ListsWhatBruteForceFinds) {
  std::mt19937 random(1);
  for (unsigned trial = 0; trial < 400 && !HasFailure(); ++trial) {
    const Graph graph = random_multigraph(random, 1 + trial % 7, random() % 15);
    SCOPED_TRACE(graph.text());
    const Trees expected = trees_by_brute_force(graph);
    const Order order = door(graph, 1 + random() % 40);
    EXPECT_EQ(checked_trees(*order.in_one_piece), expected);
    EXPECT_EQ(checked_trees(order), expected);
  }
}

// These are large enough to branch deeply, and to meet bridges there.
TEST(RevolvingDoor, AgreesWithTheMatrixTreeTheorem) {
  std::mt19937 random(2);
  std::vector<Graph> graphs = {
      graphs::named_graph("petersen"), graphs::named_graph("complete:7"),
      graphs::named_graph("wheel:11"),
      Graph::from_text("graph 8 1-5 1-2 1-3 1-4 2-3 2-4 3-4 5-6 5-7 5-8 6-7 6-8 7-8")};
  for (unsigned trial = 0; trial < 60; ++trial) {
    graphs.push_back(random_multigraph(random, 7 + trial % 6, 19 + trial % 6));
  }
  for (const Graph& graph : graphs) {
    SCOPED_TRACE(graph.text());
    const Trees trees = checked_trees(*door(graph).in_one_piece);
    ASSERT_EQ(trees.size(), determinant(graph));
    for (const Object& tree : trees) ASSERT_TRUE(is_spanning_tree(graph, tree));
  }
}

TEST(RevolvingDoor, StartsOnLargeGraphs) {
  for (const char* name : {"grid:30x30", "complete:100", "wheel:500", "cycle:128", "grid:6x6"}) {
    const Graph graph = graphs::named_graph(name);
    const Trees trees = checked_trees(*door(graph).in_one_piece, 100);
    ASSERT_EQ(trees.size(), 100) << name;
    EXPECT_TRUE(is_spanning_tree(graph, trees.front()) && is_spanning_tree(graph, trees.back()));
  }
  EXPECT_EQ(shard_size(*door(graphs::named_graph("path:100000")).in_one_piece, 0), 1);
  EXPECT_EQ(shard_size(*door(graphs::named_graph("cycle:100000")).in_one_piece, 0), 100'000);
}

// Unfinished result files depend on these.
TEST(RevolvingDoor, KeepsItsShards) {
  const Order complete = door(graphs::named_graph("complete:10"));
  EXPECT_EQ(complete.shards(), 24);
  EXPECT_EQ(shard_size(complete, 0), 3'000'000);
  EXPECT_EQ(shard_size(complete, 23), 4'782'969);
  const Order cylinder = door(graphs::named_graph("cylinder:5x5"));
  EXPECT_EQ(cylinder.shards(), 9232);
  EXPECT_EQ(shard_size(cylinder, 0), 3'795'944);
  EXPECT_EQ(shard_size(cylinder, 5000), 5'826'272);
  EXPECT_EQ(door(graphs::named_graph("complete:40")).shards(), 1);
}

TEST(RevolvingDoor, CostsWhatKnuthMeasured) {
  for (const auto& [name, his] :
       {std::pair{"bipartite:5,5", 22.7}, {"grid:4x4", 18.7}, {"cylinder:4x4", 19.2}}) {
    const Graph graph = graphs::named_graph(name);
    const StepCost cost = door(graph).in_one_piece->steps.count_mems(0, UINT64_MAX);
    EXPECT_EQ(cost.objects, determinant(graph)) << name;
    EXPECT_NEAR(static_cast<double>(cost.mems) / static_cast<double>(cost.objects), his, 0.15 * his)
        << name;
  }
}

}  // namespace
}  // namespace rankwise::detail::spanning_trees
