#include <algorithm>
#include <numeric>

#include "kernels/families/catalog.hpp"
#include "kernels/families/graph_searches/graph_searches.hpp"
#include "kernels/methods/backtrack/tail_memo.hpp"
#include "kernels/methods/frontier/chromatic.hpp"
#include "kernels/methods/frontier/hamilton_count.hpp"
#include "kernels/structures/graphs/euler_count.hpp"
#include "kernels/tiles/tile_text.hpp"
#include "tests/support/distribution.hpp"
#include "tests/support/table_budget.hpp"

namespace rankwise::detail {
namespace {

using graphs::Graph;

Family family_on(std::string_view name, const std::string& arguments) {
  return find_named(built_in_families(), name, "family").at(arguments);
}

Family family_on(std::string_view name, const Graph& graph, const std::string& more = "") {
  return family_on(name, "'" + graph.text() + "' " + more);
}

// Loops and parallel edges come by chance. A closed walk is Eulerian.
Graph chance_graph(std::mt19937_64& random, Symbol vertices, std::size_t edges, bool closed_walk) {
  Graph graph{.vertices = vertices, .directed = random() % 2 == 0};
  const auto any = [&] { return static_cast<Symbol>(random() % vertices); };
  for (std::size_t i = 0; i < edges; ++i) graph.edges.push_back({any(), any()});
  for (std::size_t i = 0; closed_walk && i < edges; ++i) {
    graph.edges[i].to = graph.edges[(i + 1) % edges].from;
  }
  for (Graph::Edge& edge : graph.edges) {
    if (!graph.directed && random() % 2 == 0) std::swap(edge.from, edge.to);
  }
  Random(random(), 0).shuffle(graph.edges);
  return graph;
}

// Checks a tile's objects, their lines and their statistics in lanes.
class TileChecker {
 public:
  explicit TileChecker(const Family& family)
      : family_(family), reader_(family.coding), text_(family.form().tile_text()) {}

  void check(const Tile& tile, std::span<const Object> expected) {
    ASSERT_LE(tile.size, expected.size());
    reader_.open(tile);
    lines_.clear();
    text_.write(reader_, first_lanes(tile.size), lines_);
    for (std::size_t lane = 0; lane < tile.size; ++lane) {
      ASSERT_TRUE(std::ranges::equal(reader_.object(lane), expected[lane])) << "lane " << lane;
      ASSERT_TRUE(std::ranges::equal(lines_[lane], family_.form().text(expected[lane]) + '\n'));
    }
    for (const Statistic& statistic : family_.statistics) {
      if (!statistic.of_tile || !reader_.suits_vectors()) continue;
      Column column(statistic.bounds,
                    width_for(std::max<std::int64_t>(family_.coding.largest,
                                                     statistic.largest_working_value)));
      statistic.of_tile(reader_.coded(), column);
      for (std::size_t lane = 0; lane < tile.size; ++lane) {
        ASSERT_EQ(column.get(lane), statistic.of_object(expected[lane])) << statistic.name;
      }
    }
  }

 private:
  const Family& family_;
  TileReader reader_;
  TileText text_;
  PackedList<char> lines_;
};

// Takes a window in tiles of any size. If it stops short of the shard's end, so does the stream.
void expect_tiles_hold(const Family& family, TileStream& stream, const Window& window,
                       std::mt19937_64& random) {
  TileChecker checker(family);
  stream.seek(window.position);
  for (std::span rest(window.objects); !rest.empty() && !testing::Test::HasFatalFailure();) {
    const std::size_t most =
        std::min(rest.size(), random() % 3 == 0 ? 1 + random() % 99 : kTileLanes);
    const Tile tile = stream.next(most);
    ASSERT_TRUE(0 < tile.size && tile.size <= most);
    checker.check(tile, rest);
    rest = rest.subspan(tile.size);
  }
  if (window.reaches_end) {
    ASSERT_EQ(stream.next(kTileLanes).size, 0);
  }
}

// The first objects of one walk, in which states come again.
void expect_tiles_follow_the_search(const Family& family, std::size_t objects = 12'000) {
  std::mt19937_64 random(objects);
  const Order& order = *family.order().in_one_piece;
  expect_tiles_hold(family, *family.open(order), walk(order, 0, objects), random);
}

// A stream is stopped in the middle of shards, and later comes back to them with what it has saved.
void expect_tiles_resume(const Family& family, const Order& order, std::mt19937_64& random) {
  const std::size_t shards = order.shards().get_ui();
  if (shards == 0) return;
  const std::unique_ptr<TileStream> stream = family.open(order);
  const std::size_t first = random() % shards;
  for (int visit = 0; visit < 6 && !testing::Test::HasFatalFailure(); ++visit) {
    const Window window = walk(order, (first + random() % 3) % shards, 1 + random() % 2000);
    expect_tiles_hold(family, *stream, window, random);
  }
}

// Tries every word against the definition.
Objects by_brute_force(const Family& family, bool permutations) {
  Object word(family.coding.length, 1);
  if (permutations) std::iota(word.begin(), word.end(), 1);
  const auto advance = [&] {
    if (permutations) return std::ranges::next_permutation(word).found && word[0] == 1;
    for (std::size_t i = word.size(); i-- > 0; word[i] = 1) {
      if (word[i]++ < family.numbers.most) return true;
    }
    return false;
  };
  Objects members;
  do {
    if (!family.check(word)) members.push_back(word);
  } while (advance());
  return members;
}

// Members in strictly rising order, as many as the mathematics says, are the whole family.
void expect_whole_and_sorted(const Family& family, const std::optional<BigInt>& count) {
  const Objects all = listing(family, family.order());
  ASSERT_EQ(std::optional<BigInt>(all.size()), count);
  ASSERT_EQ(std::ranges::adjacent_find(all, std::greater_equal{}), all.end());
  for (const Object& object : all) ASSERT_EQ(family.check(object), std::nullopt);
  expect_tiles_follow_the_search(family, 2000);
}

BigInt polynomial_at(const std::vector<BigInt>& coefficients, int x) {
  BigInt value = 0;
  for (std::size_t i = coefficients.size(); i-- > 0;) value = value * x + coefficients[i];
  return value;
}

std::vector<std::size_t> shard_sizes(const Family& family) {
  std::vector<std::size_t> sizes;
  for (BigInt shard = 0; shard < family.order().shards(); ++shard) {
    sizes.push_back(family.order().steps.time(shard, UINT64_MAX).objects);
  }
  return sizes;
}

TEST(GraphSearches, ColoringsAgreeWithTheChromaticPolynomial) {
  std::mt19937_64 random(27);
  for (Symbol trial = 0; trial < 200; ++trial) {
    const Symbol n = 1 + trial % 24;
    Graph graph = chance_graph(random, n, 2 * n + random() % n, false);
    if (trial % 7 != 0) std::erase_if(graph.edges, [](Graph::Edge e) { return e.from == e.to; });
    SCOPED_TRACE(graph.text());
    const Symbol colors = n < 8 ? trial % 5 : 3;
    const std::optional<BigInt> count = graphs::count_colorings(graph, colors);
    expect_whole_and_sorted(family_on("colorings", graph, std::to_string(colors)), count);
    if (n > 16) continue;
    EXPECT_EQ(polynomial_at(graphs::chromatic_polynomial(graph).value(), colors), count);
  }
}

TEST(GraphSearches, HamiltonCyclesAgreeWithTheDynamicPrograms) {
  std::mt19937_64 random(27);
  for (Symbol trial = 0; trial < 240; ++trial) {
    const Symbol n = 1 + trial % 24;
    Graph graph = chance_graph(random, n, random() % (n < 9 ? 2 * n * n : 2 * n), false);
    for (Symbol v = 0; v < n && trial % 5 != 0; ++v) graph.edges.push_back({v, (v + 5) % n});
    SCOPED_TRACE(graph.text());
    expect_whole_and_sorted(family_on("hamilton-cycles", graph),
                            graphs::count_hamilton_cycles(graph));
  }
}

TEST(GraphSearches, EulerCircuitsAgreeWithTheBestTheorem) {
  std::mt19937_64 random(27);
  for (Symbol trial = 0; trial < 400; ++trial) {
    const Symbol n = 1 + trial % 9;
    const Graph graph = chance_graph(random, n, random() % (n + 7), trial % 8 != 0);
    SCOPED_TRACE(graph.text());
    expect_whole_and_sorted(family_on("euler-circuits", graph),
                            graphs::count_euler_circuits(graph));
  }
}

TEST(GraphSearches, FindsTheCyclesOfAGridInBothDirections) {
  Graph grid = graphs::named_graph("grid:6x7");
  const BigInt undirected = 5320;
  expect_whole_and_sorted(family_on("hamilton-cycles", grid), undirected);
  grid.directed = true;
  for (const auto [from, to] : std::vector(grid.edges)) grid.edges.push_back({to, from});
  expect_whole_and_sorted(family_on("hamilton-cycles", grid), BigInt(2 * undirected));
}

// With memos that are emptied at every entry, often, and never.
TEST(GraphSearches, TilesAgreeWithBruteForce) {
  std::mt19937_64 random(29);
  for (Symbol trial = 0; trial < 45 && !HasFatalFailure(); ++trial) {
    const TableBudget budget(std::array<std::size_t, 3>{0, 2000, 1 << 20}[trial % 3]);
    const auto check = [&](std::string_view name, const Graph& graph, const std::string& colors,
                           const auto& search) {
      SCOPED_TRACE(std::string(name) + " " + graph.text());
      const Family family = family_on(name, graph, colors);
      const backtrack::Searched searched = search(std::make_shared<const Graph>(graph));
      const Window all{0, by_brute_force(family, colors.empty()), true};
      const std::unique_ptr<TileStream> stream = family.open(*searched.order.in_one_piece);
      for (int pass = 0; pass < 2; ++pass) expect_tiles_hold(family, *stream, all, random);
      EXPECT_EQ(searched.count(), all.objects.size());
    };
    Graph sparse = chance_graph(random, 8, random() % 14, false);
    std::erase_if(sparse.edges, [](Graph::Edge e) { return e.from == e.to; });
    check("colorings", sparse, "3",
          [=](const auto& g) { return graph_searches::coloring_search(g, 3); });
    check("hamilton-cycles", chance_graph(random, 8, 20 + random() % 80, false), "",
          [=](const auto& g) { return graph_searches::hamilton_search(g, false); });
    check("euler-circuits", chance_graph(random, 2 + trial % 2, 8, true), "",
          [=](const auto& g) { return graph_searches::euler_search(g); });
  }
}

TEST(GraphSearches, TilesResumeAfterStopsAndEvictions) {
  std::mt19937_64 random(30);
  for (Symbol trial = 0; trial < 9 && !HasFatalFailure(); ++trial) {
    const TableBudget budget(std::size_t{1} << (12 + trial % 3 * 4));
    const auto check = [&](std::string_view name, const Graph& graph, const std::string& colors,
                           const auto& search) {
      SCOPED_TRACE(std::string(name) + " " + graph.text());
      const Order order = search(std::make_shared<const Graph>(graph)).order;
      expect_tiles_resume(family_on(name, graph, colors),
                          trial % 2 == 0 ? order : *order.in_one_piece, random);
    };
    Graph sparse = chance_graph(random, 17, 20, false);
    std::erase_if(sparse.edges, [](Graph::Edge e) { return e.from == e.to; });
    check("colorings", sparse, "3",
          [=](const auto& g) { return graph_searches::coloring_search(g, 3); });
    check("hamilton-cycles", chance_graph(random, 12, 90, false), "",
          [=](const auto& g) { return graph_searches::hamilton_search(g, false); });
    check("euler-circuits", chance_graph(random, 6, 16, true), "",
          [=](const auto& g) { return graph_searches::euler_search(g); });
  }
}

// Keys of several words, objects longer than a tail, and changes above the tails.
TEST(GraphSearches, TilesFollowLongSearches) {
  for (const char* graph : {"grid:4x5 4", "grid:9x9 3", "path:255 3", "path:300 3", "cycle:4 64",
                            "cycle:4 65", "complete:3 255", "'graph 70 1-70 2-69' 2"}) {
    SCOPED_TRACE(graph);
    expect_tiles_follow_the_search(family_on("colorings", graph));
  }
  for (const char* graph : {"complete:11", "complete:70", "bipartite:7,7", "grid:8x8", "grid:40x4",
                            "wheel:100", "cylinder:85x3"}) {
    SCOPED_TRACE(graph);
    expect_tiles_follow_the_search(family_on("hamilton-cycles", graph));
  }
  for (const char* graph : {"torus:4x4", "torus:6x6", "complete:7", "complete:23"}) {
    SCOPED_TRACE(graph);
    expect_tiles_follow_the_search(family_on("euler-circuits", graph));
  }
}

TEST(GraphSearches, TilesWeighCyclesOfEveryDensity) {
  std::mt19937_64 random(28);
  for (Symbol trial = 0; trial < 40; ++trial) {
    const Symbol n = 9 + trial / 2;
    Graph graph = chance_graph(random, n, n < 14 ? 9 * n : 4 * n, false);
    const std::int64_t range = std::int64_t{1} << (1 + random() % 54);
    for (std::size_t i = 0; i < graph.edges.size(); ++i) {
      graph.weights.emplace_back(static_cast<std::int64_t>(random() % range) - 1000);
    }
    SCOPED_TRACE(graph.text());
    expect_tiles_follow_the_search(family_on("hamilton-cycles", graph), 1000);
  }
}

TEST(GraphSearches, AFullMemoForgetsButNeverErrs) {
  constexpr std::uint64_t kStates = 40'000;
  const auto lanes_of = [](std::uint64_t state) { return state < kStates / 2 ? 1 : 200; };
  const TableBudget budget(1 << 20);
  backtrack::TailMemo memo;
  for (std::uint64_t state = 0; state < kStates; ++state) {
    const auto lanes = static_cast<std::uint16_t>(lanes_of(state));
    std::fill_n(memo.add({1, lanes, 9}, {&state, 1}), lanes, state % 251);
  }
  std::uint64_t known = 0;
  for (std::uint64_t state = 0; state < kStates; ++state) {
    ASSERT_EQ(memo.find(2, {&state, 1}).cells, nullptr);
    const auto [shape, cells] = memo.find(1, {&state, 1});
    if (cells == nullptr) continue;
    ++known;
    ASSERT_EQ(std::count(cells, cells + shape.lanes, state % 251), lanes_of(state));
  }
  EXPECT_GT(known, 0);
  EXPECT_LT(known, kStates / 2);
}

TEST(GraphSearches, CountsWhatIsKnown) {
  EXPECT_EQ(family_on("hamilton-cycles", "grid:10x10").count(), 467'260'456'608);  // A003763
  EXPECT_EQ(family_on("hamilton-cycles", "bipartite:9,9").count(), factorial(9) * factorial(8) / 2);
  EXPECT_EQ(family_on("hamilton-cycles", "complete:30").count(), factorial(29) / 2);
  EXPECT_EQ(family_on("euler-circuits", "complete:7").count(), 129'976'320 / 2);  // A007082
  EXPECT_EQ(family_on("colorings", "complete:30 30").count(), factorial(30));
  const auto polynomial = [](std::string_view name) {
    return graphs::chromatic_polynomial(graphs::named_graph(name)).value();
  };
  EXPECT_EQ(polynomial("petersen"),
            (std::vector<BigInt>{0, -704, 2606, -4305, 4275, -2861, 1353, -455, 105, -15, 1}));
  EXPECT_EQ(polynomial("path:100")[50], binomial(99, 49));
  EXPECT_EQ(polynomial_at(polynomial("grid:8x8"), 3), 40'724'629'633'188);  // A078099
  EXPECT_EQ(polynomial_at(polynomial("bipartite:9,9"), 3), 6 * 512 - 6);
  EXPECT_EQ(graphs::count_euler_circuits(graphs::named_graph("torus:9x9")), std::nullopt);
}

TEST(GraphSearches, WalksALongCycleWithoutRecursion) {
  for (const char* name : {"hamilton-cycles", "euler-circuits"}) {
    expect_whole_and_sorted(family_on(name, "cycle:100000"), BigInt(1));
  }
  expect_whole_and_sorted(family_on("colorings", "cycle:100000 2"), BigInt(2));
}

TEST(GraphSearches, StatisticsFollowTheirDefinitions) {
  using Table = std::map<std::vector<std::int64_t>, std::int64_t>;
  EXPECT_EQ(
      joint_distribution(family_on("colorings", "path:3 3"), {"colors_used", "largest_class"}),
      (Table{{{2, 2}, 6}, {{3, 1}, 6}}));
  EXPECT_EQ(joint_distribution(family_on("euler-circuits", "'graph 1 1-1 1-1 1-1 1-1'"),
                               {"sign", "cycles"}),
            (Table{{{-1, 3}, 3}, {{1, 2}, 2}, {{1, 4}, 1}}));
  const auto weights = [](const std::string& graph) {
    return joint_distribution(family_on("hamilton-cycles", graph), {"weight"});
  };
  EXPECT_EQ(weights("complete:4"), (Table{{{14}, 3}}));
  EXPECT_EQ(weights("cycle:300"), (Table{{{300 * 301 / 2}, 1}}));
  EXPECT_EQ(weights("'graph 2 1-2:5 2-1:3 1-2:4'"), (Table{{{7}, 1}}));
  EXPECT_EQ(weights("'digraph 3 1-2:5 2-3:-1 3-1:2 1-2:3 2-1:-9'"), (Table{{{4}, 1}}));
}

// Unfinished result files count these shards.
TEST(GraphSearches, ShardsNeverChange) {
  const auto outline = [](std::string_view name, const std::string& arguments) {
    const std::vector<std::size_t> sizes = shard_sizes(family_on(name, arguments));
    return std::vector{sizes.size(), sizes.front(), sizes[sizes.size() / 2],
                       std::ranges::max(sizes)};
  };
  using Outline = std::vector<std::size_t>;
  EXPECT_EQ(outline("hamilton-cycles", "grid:6x8"), (Outline{256, 236, 40, 714}));
  EXPECT_EQ(outline("hamilton-cycles", "complete:9"), (Outline{258, 120, 72, 360}));
  EXPECT_EQ(outline("euler-circuits", "torus:3x3"), (Outline{256, 44, 44, 44}));
  EXPECT_EQ(outline("colorings", "dodecahedron 3"), (Outline{256, 4, 24, 132}));
  EXPECT_EQ(family_on("hamilton-cycles", "grid:8x8").order().shards(), 4570);
  EXPECT_EQ(family_on("colorings", "grid:7x7 4").order().shards(), 65'537);
}

}  // namespace
}  // namespace rankwise::detail
