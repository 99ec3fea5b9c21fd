#include <gtest/gtest.h>

#include "kernels/methods/state_graph/graph_order.hpp"
#include "tests/support/table_budget.hpp"

namespace rankwise::detail {
namespace {

// Combinations of `size` numbers below `limit`, ascending.
struct CombinationGraph {
  struct State {
    Symbol remaining;
    Symbol least;
    auto operator<=>(const State&) const = default;
  };

  Symbol limit;
  Symbol size;

  State start() const { return {size, 0}; }
  std::size_t degree(State state) const { return limit - state.least - state.remaining + 1; }
  static Edge<State> edge(State state, std::size_t index) {
    const Symbol chosen = state.least + static_cast<Symbol>(index);
    return {chosen, {state.remaining - 1, chosen + 1}};
  }
};

using CombinationSuccessor = GraphSuccessor<CombinationGraph, PlainStorage>;

Object copy_of(ObjectView view) { return {view.begin(), view.end()}; }

std::vector<Object> combinations_from_masks(CombinationGraph graph) {
  std::vector<Object> all;
  for (unsigned mask = 0; mask < 1U << graph.limit; ++mask) {
    Object chosen;
    for (Symbol i = 0; i < graph.limit; ++i) {
      if ((mask >> i & 1U) != 0) chosen.push_back(i);
    }
    if (std::ssize(chosen) == graph.size) all.push_back(chosen);
  }
  std::ranges::sort(all);
  return all;
}

// The same combinations, unranked by binomial coefficients.
Object combination_at(CombinationGraph graph, BigInt rank) {
  Object chosen;
  for (Symbol number = 0; std::ssize(chosen) < graph.size; ++number) {
    const BigInt with = binomial(graph.limit - number - 1, graph.size - chosen.size() - 1);
    if (rank < with) {
      chosen.push_back(number);
    } else {
      rank -= with;
    }
  }
  return chosen;
}

// Compares up to `most` objects from a rank on, and the end of the family if they reach it.
void check_tiles(TileStream& tiles, CombinationGraph graph, const BigInt& rank, std::size_t most) {
  tiles.seek(rank);
  CombinationSuccessor successor(graph, {}, combination_at(graph, rank));
  bool more = true;
  for (std::size_t done = 0; more && done < most;) {
    const Tile tile = tiles.next(kTileLanes);
    ASSERT_GT(tile.size, 0);
    ASSERT_LE(tile.depth(), kDeepestTail);
    for (std::size_t lane = tile.first; lane < tile.first + tile.size; ++lane, ++done) {
      Object code = copy_of(tile.head);
      for (std::size_t row = 0; row < tile.depth(); ++row)
        code.push_back(tile.tails->get(row, lane));
      ASSERT_TRUE(more);
      ASSERT_EQ(code, copy_of(successor.object())) << done << " after rank " << rank;
      more = successor.next();
    }
  }
  ASSERT_EQ(tiles.next(1).size, more ? 1 : 0);
}

TEST(GraphRanks, NumbersThePathsInOrder) {
  for (const Symbol size : {0, 1, 4, 10}) {
    const CombinationGraph graph{10, size};
    const GraphRanks ranks(graph);
    const std::vector<Object> all = combinations_from_masks(graph);
    ASSERT_EQ(ranks.count(), all.size());
    for (std::size_t rank = 0; rank < all.size(); ++rank) {
      ASSERT_EQ(ranks.unrank(rank), all[rank]);
      ASSERT_EQ(ranks.rank(all[rank]), rank);
    }
  }
}

TEST(GraphRanks, GoesBeyond64Bits) {
  const CombinationGraph graph{100, 50};
  const GraphRanks ranks(graph);
  EXPECT_EQ(ranks.count(), binomial(100, 50));
  const BigInt rank = ranks.count() / 7;
  EXPECT_EQ(ranks.unrank(rank), combination_at(graph, rank));
  EXPECT_EQ(ranks.rank(combination_at(graph, rank)), rank);
}

TEST(GraphSuccessor, WalksFromAnyPathToTheLast) {
  const CombinationGraph graph{8, 3};
  const std::vector<Object> all = combinations_from_masks(graph);
  for (std::size_t start = 0; start < all.size(); ++start) {
    CombinationSuccessor successor(graph, {}, all[start]);
    for (std::size_t rank = start; rank < all.size(); ++rank) {
      ASSERT_EQ(copy_of(successor.object()), all[rank]);
      ASSERT_EQ(successor.next(), rank + 1 < all.size());
    }
  }
}

TEST(GraphOrder, DecodesThePaths) {
  const auto negate = [](ObjectView from, Object& to) {
    to.resize(from.size());
    std::ranges::transform(from, to.begin(), std::negate());
  };
  const Order order = graph_order({.name = "lex", .definition = ""}, CombinationGraph{5, 2},
                                  {.length = 2, .largest = 4, .encode = negate, .decode = negate});
  EXPECT_EQ(order.unrank(4), (Object{-1, -2}));
  EXPECT_EQ(order.rank(Object{-3, -4}), 9);
  const std::unique_ptr<Cursor> cursor = order.steps.cursor(9);
  EXPECT_EQ(copy_of(cursor->next().value_or(ObjectView())), (Object{-3, -4}));
  EXPECT_FALSE(cursor->next());
}

TEST(GraphTiles, FollowTheSuccessorWhateverTheShapeAndMemory) {
  constexpr std::size_t kObjects = 12'000;
  // No symbols, one table, many tables, a long stem, wide symbols, and a stem of high degree.
  for (const CombinationGraph graph :
       {CombinationGraph{3, 0}, {9, 4}, {20, 10}, {72, 70}, {300, 3}, {4200, 3}, {5000, 1}}) {
    const BigInt count = binomial(graph.limit, graph.size);
    const BigInt with_zero = count * graph.size / graph.limit;
    for (const std::size_t bytes : {std::size_t{1}, std::size_t{24} << 20}) {
      SCOPED_TRACE(fmt::format("{} of {} in {} bytes", graph.size, graph.limit, bytes));
      const TableBudget budget(bytes);
      GraphTiles tiles(graph, graph.limit - 1, std::bind_front(combination_at, graph), CacheId());
      for (const BigInt& end : {count, BigInt(0), with_zero, BigInt(count / 3)}) {
        ASSERT_NO_FATAL_FAILURE(
            check_tiles(tiles, graph, end - at_most(end, kObjects / 2), kObjects));
      }
    }
  }
}

}  // namespace
}  // namespace rankwise::detail
