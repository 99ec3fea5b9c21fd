#include <flint/fmpz_mat.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <random>

#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"
#include "kernels/families/spanning_trees/sweep_ranks.hpp"
#include "kernels/structures/exact/flint_integer.hpp"
#include "kernels/tiles/tile_reader.hpp"
#include "kernels/tiles/tile_text.hpp"
#include "tests/conformance/conformance.hpp"
#include "tests/support/refusal.hpp"

namespace rankwise::detail {
namespace {

Family trees_of(const graphs::Graph& graph) {
  return find_named(built_in_families(), "spanning-trees", "family").at("'" + graph.text() + "'");
}

// Loops, parallel edges, bridges and stray vertices all occur.
graphs::Graph random_multigraph(std::mt19937& random, Symbol vertices, std::size_t edges,
                                bool connected) {
  graphs::Graph graph{.vertices = vertices};
  const auto below = [&](Symbol limit) { return static_cast<Symbol>(random() % limit); };
  for (Symbol vertex = 1; connected && vertex < vertices; ++vertex) {
    graph.edges.push_back({vertex, below(vertex)});
  }
  while (graph.edges.size() < edges) graph.edges.push_back({below(vertices), below(vertices)});
  std::ranges::shuffle(graph.edges, random);
  return graph;
}

Objects sweep_by_definition(const graphs::Graph& graph) {
  Object met;
  Object queue = {0};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (Symbol edge = 0; edge < std::ssize(graph.edges); ++edge) {
      const auto [from, to] = graph.edges[edge];
      if ((from != queue[next] && to != queue[next]) || std::ranges::count(met, edge) > 0) continue;
      met.push_back(edge);
      const Symbol other = from + to - queue[next];
      if (std::ranges::count(queue, other) == 0) queue.push_back(other);
    }
  }
  Objects all;
  for (std::size_t digits = 0; digits < std::size_t{1} << met.size(); ++digits) {
    Object component(graph.vertices);
    std::iota(component.begin(), component.end(), 0);
    Object tree;
    for (std::size_t i = 0; i < met.size(); ++i) {
      if ((digits >> (met.size() - 1 - i) & 1) == 0) continue;
      tree.push_back(met[i] + 1);
      const auto [from, to] = graph.edges[met[i]];
      std::ranges::replace(component, Symbol{component[from]}, Symbol{component[to]});
    }
    std::ranges::sort(tree);
    if (std::ssize(tree) == graph.vertices - 1 &&
        std::ranges::count(component, component[0]) == graph.vertices) {
      all.push_back(tree);
    }
  }
  return all;
}

BigInt dense_determinant(const graphs::Graph& graph) {
  fmpz_mat_t matrix;
  fmpz_mat_init(matrix, graph.vertices, graph.vertices);
  const auto add = [&](Symbol row, Symbol column, int amount) {
    fmpz_add_si(fmpz_mat_entry(matrix, row, column), fmpz_mat_entry(matrix, row, column), amount);
  };
  add(0, 0, 1);  // makes the determinant the cofactor of this entry
  for (const auto [from, to] : graph.edges) {
    add(from, from, 1);
    add(to, to, 1);
    add(from, to, -1);
    add(to, from, -1);
  }
  const BigInt value = from_flint([&](fmpz* result) { fmpz_mat_det(result, matrix); });
  fmpz_mat_clear(matrix);
  return value;
}

// Opens tiles of every size, from random places in both orders.
template <class Check>
void each_random_tile(const Family& family, std::mt19937& random, Check check) {
  TileReader reader(family.coding);
  for (const Order& order : family.orders) {
    const std::unique_ptr<TileStream> stream = family.open(order);
    stream->seek(family.positions(order) * (random() % 100) / 100);
    for (int done = 0; done < 4; ++done) {
      reader.open(stream->next(1 + random() % kTileLanes));
      if (reader.tile().size > 0) check(reader);
    }
  }
}

TEST(SpanningTrees, SweepIsItsDefinition) {
  std::mt19937 random(7);
  for (int trial = 0; trial < 150; ++trial) {
    const graphs::Graph graph = random_multigraph(random, 1 + trial % 9, trial % 13, trial % 4 > 0);
    SCOPED_TRACE(graph.text());
    const Family family = trees_of(graph);
    const Objects expected = sweep_by_definition(graph);
    ASSERT_EQ(listing(family, family.order()), expected);
    ASSERT_EQ(family.count(), expected.size());
    for (std::size_t rank = 0; rank < expected.size(); ++rank) {
      ASSERT_EQ(family.order().unrank(rank), expected[rank]);
      ASSERT_EQ(family.order().rank(expected[rank]), rank);
    }
  }
}

TEST(SpanningTrees, CountsAsADenseDeterminantAndAsCayley) {
  std::mt19937 random(8);
  for (const Symbol vertices : {20, 63, 64, 90, 150}) {
    for (const Symbol edges : {vertices + 3, 2 * vertices, 9 * vertices}) {
      const graphs::Graph graph = random_multigraph(random, vertices, edges, true);
      EXPECT_EQ(trees_of(graph).count(), dense_determinant(graph)) << graph.text();
    }
  }
  BigInt cayley;
  mpz_ui_pow_ui(cayley.get_mpz_t(), 120, 118);
  EXPECT_EQ(trees_of(graphs::named_graph("complete:120")).count(), cayley);
}

TEST(SpanningTrees, RefusesACountThatIsOutOfReach) {
  const Family family = trees_of(graphs::named_graph("cube:13"));
  EXPECT_TRUE(
      refusal_of([&] { family.count(); }).starts_with("counting spanning trees is limited"));
}

TEST(SpanningTrees, RanksSurvivePrimesThatDivideACount) {
  const auto sweep = std::make_shared<const spanning_trees::Sweep>(
      std::make_shared<const graphs::Graph>(graphs::named_graph("petersen")));
  const spanning_trees::SweepRanks usual(sweep);
  const spanning_trees::SweepRanks unlucky(sweep, 2);
  for (int rank = 0; rank < 2000; rank += 7) {
    ASSERT_EQ(unlucky.code_at(rank), usual.code_at(rank));
    ASSERT_EQ(unlucky.rank(usual.code_at(rank)), rank);
  }
}

// Far enough for the stem to move, and in the complete graph for the tables to be dropped.
TEST(SpanningTrees, LongRunsOfTilesKeepTheirRanks) {
  std::mt19937 random(9);
  graphs::Graph theta = graphs::named_graph("cycle:400");
  theta.edges.push_back({0, 200});
  for (const auto& [graph, tiles] :
       {std::pair(graphs::named_graph("complete:40"), 6000),
        std::pair(random_multigraph(random, 120, 200, true), 3000), std::pair(theta, 3000)}) {
    const Family family = trees_of(graph);
    const std::unique_ptr<TileStream> stream = family.open(family.order());
    TileReader reader(family.coding);
    BigInt rank = family.count() / 3;
    stream->seek(rank);
    for (int done = 0; done < tiles && rank < family.count(); ++done) {
      reader.open(stream->next(kTileLanes));
      rank += reader.tile().size;
      if (done % 100 != 0) continue;
      ASSERT_TRUE(std::ranges::equal(reader.object(reader.tile().size - 1),
                                     family.order().unrank(rank - 1)));
    }
  }
}

// Shuffled numbers scatter the tails' edges among the head's, and long names outgrow a block.
TEST(SpanningTrees, TilesWriteTheLinesOfAnyNumbering) {
  std::mt19937 random(10);
  for (const Symbol vertices : {6, 12, 30, 70}) {
    graphs::Graph graph = random_multigraph(random, vertices, vertices + 18, true);
    for (Symbol vertex = 0; vertex < vertices; ++vertex) {
      graph.names.push_back(std::string(1 + random() % 20, 'v') + std::to_string(vertex));
    }
    const Family family = trees_of(graph);
    for (const char* const name : {"numbers", "edges"}) {
      const Form& form = family.form(name);
      TileText text = form.tile_text();
      each_random_tile(family, random, [&](TileReader& reader) {
        PackedList<char> lines;
        text.write(reader, first_lanes(reader.tile().size), lines);
        for (std::size_t lane = 0; lane < reader.tile().size; ++lane) {
          ASSERT_EQ(std::string(lines[lane].begin(), lines[lane].end()),
                    form.text(reader.object(lane)) + '\n');
        }
      });
    }
  }
}

TEST(SpanningTrees, WideWeightsAreSummedInLanes) {
  std::mt19937 random(11);
  for (const Symbol vertices : {4, 12, 40, 300}) {
    graphs::Graph graph = random_multigraph(random, vertices, vertices + 14, true);
    std::vector<std::int64_t> weights;
    while (weights.size() < graph.edges.size()) {
      weights.push_back(std::int64_t{static_cast<std::int32_t>(random())} * 1'000'003);
      graph.weights.emplace_back(weights.back());
    }
    const Family family = trees_of(graph);
    const Statistic& weight = find_named(family.statistics, "weight", "statistic");
    each_random_tile(family, random, [&](TileReader& reader) {
      Column column(weight.bounds);
      weight.of_tile(reader.coded(), column);
      for (std::size_t lane = 0; lane < reader.tile().size; ++lane) {
        std::int64_t sum = 0;
        for (const Symbol number : reader.object(lane)) sum += weights[number - 1];
        ASSERT_EQ(column.get(lane), sum);
      }
    });
  }
}

// The grid with a long tail has diameters on both sides of 256.
TEST(SpanningTrees, PeelingFindsEachTreesDiameter) {
  std::mt19937 random(12);
  graphs::Graph kite = graphs::named_graph("grid:4x4");
  for (; kite.vertices < 263; ++kite.vertices) {
    kite.edges.push_back({kite.vertices - 1, kite.vertices});
  }
  std::int64_t longest = 0;  // in tiles that are too large to go one by one
  for (const graphs::Graph& graph :
       {kite, random_multigraph(random, 9, 40, true), random_multigraph(random, 24, 45, true)}) {
    const Family family = trees_of(graph);
    const Statistic& diameter = find_named(family.statistics, "diameter", "statistic");
    Column column(diameter.bounds);
    each_random_tile(family, random, [&](TileReader& reader) {
      if (!reader.suits_vectors()) return;
      diameter.of_tile(reader.tile(), column);
      for (std::size_t lane = 0; lane < reader.tile().size; ++lane) {
        ASSERT_EQ(column.get(lane), diameter.of_object(reader.object(lane)));
        if (reader.tile().size > 32) longest = std::max(longest, column.get(lane));
      }
    });
  }
  EXPECT_GT(longest, 255);
}

TEST(SpanningTrees, CompleteGraphHasTheKnownDistributions) {
  const Family family = trees_of(graphs::named_graph("complete:6"));
  using Counts = std::map<std::int64_t, int>;
  std::map<std::string, Counts> seen;
  for (const Object& tree : listing(family, family.order())) {
    for (const Statistic& one : family.statistics) ++seen[one.name][one.of_object(tree)];
  }
  EXPECT_EQ(seen["leaves"], (Counts{{2, 360}, {3, 720}, {4, 210}, {5, 6}}));
  EXPECT_EQ(seen["max_degree"], (Counts{{2, 360}, {3, 810}, {4, 120}, {5, 6}}));
  EXPECT_EQ(seen["diameter"], (Counts{{2, 6}, {3, 210}, {4, 720}, {5, 360}}));
  std::int64_t total = 0;
  for (const auto& [weight, trees] : seen["weight"]) total += weight * trees;
  EXPECT_EQ(total, 120 * 1296 / 3);  // each edge is in a third of the trees
}

TEST(SpanningTrees, ReadsEdgesInAnyOrderUnlessTheyAreAmbiguous) {
  const Family square = trees_of(graphs::named_graph("cycle:4"));
  EXPECT_EQ(square.read("4 1 2", square.form()), (Object{1, 2, 4}));
  EXPECT_EQ(square.read("4-3 2-1 1-4", square.form("edges")), (Object{1, 2, 4}));
  EXPECT_THROW(square.read("1-3 1-2 1-4", square.form("edges")), Error);
  const Family doubled = trees_of(graphs::Graph::from_text("graph 2 1-2 2-1"));
  EXPECT_THROW(doubled.read("1-2", doubled.form("edges")), Error);
  EXPECT_THROW(trees_of(graphs::Graph::from_text("digraph 2 1-2")), Error);
}

}  // namespace
}  // namespace rankwise::detail
