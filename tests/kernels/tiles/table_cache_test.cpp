#include "kernels/tiles/table_cache.hpp"

#include <gtest/gtest.h>

#include <latch>
#include <thread>

#include "kernels/methods/state_graph/graph_tiles.hpp"
#include "kernels/tiles/tile_text.hpp"
#include "tests/support/table_budget.hpp"

namespace rankwise::detail {
namespace {

constexpr std::size_t kThreads = 4;
constexpr std::size_t kMegabyte = 1 << 20;

template <class Work>
void on_each_thread(Work work) {
  std::latch start(kThreads);
  std::vector<std::thread> threads;
  threads.reserve(kThreads);
  for (std::size_t thread = 0; thread < kThreads; ++thread) {
    threads.emplace_back([&, thread] {
      start.arrive_and_wait();
      work(thread);
    });
  }
  for (std::thread& thread : threads) thread.join();
}

struct Sized {
  std::size_t size;
  std::shared_ptr<int> witness = {};  // tells when the value is destroyed
  std::size_t bytes() const { return size; }
};

// An empty cache, whatever ran before.
void drop_all_tables() { const TableBudget none(0); }

TEST(OnceMap, ThreadsAgreeOnOneValueForEachKey) {
  struct CollidingKey {
    std::uint64_t hash;
    std::size_t number;
    bool operator==(const CollidingKey&) const = default;
  };
  constexpr std::size_t kKeys = 3000;
  const OnceMap map;
  std::array<std::vector<const Sized*>, kThreads> seen;
  on_each_thread([&](std::size_t thread) {
    for (std::size_t i = 0; i < kKeys; ++i) {
      const auto make = [i] {
        std::this_thread::yield();  // so that others miss too
        return Sized{i};
      };
      seen[thread].push_back(i % 8 == 0 ? &map.get(CollidingKey{i % 3, i}, make)
                                        : &map.get(i, make));
    }
  });
  for (const auto& values : seen) EXPECT_EQ(values, seen[0]);
  for (std::size_t i = 0; i < kKeys; ++i) ASSERT_EQ(seen[0][i]->size, i);
  EXPECT_EQ(map.find<Sized>(kKeys), nullptr);
  EXPECT_EQ(map.find<ObjectList>(std::size_t{1}), nullptr);
}

TEST(TableCache, SharesEntriesWithinAnIdOnly) {
  drop_all_tables();
  const CacheId id;
  CacheHandle first(id);
  CacheHandle second(id);
  CacheHandle stranger{CacheId()};
  const Sized& made = first.get(7, [] { return Sized{1}; });
  EXPECT_EQ(&second.get(7, [] { return Sized{2}; }), &made);
  EXPECT_EQ(stranger.get(7, [] { return Sized{3}; }).size, 3);
}

TEST(TableCache, KeepsADroppedEntryUntilItsLastReaderMovesOn) {
  drop_all_tables();
  const TableBudget budget(kMegabyte);
  const CacheId id;
  CacheHandle reader(id);
  CacheHandle filler(id);
  const std::weak_ptr<int> witness =
      reader.get(0, [] { return Sized{100, std::make_shared<int>()}; }).witness;
  EXPECT_FALSE(filler.renew_if_full());
  filler.get(1, [] { return Sized{kMegabyte}; });
  EXPECT_TRUE(filler.renew_if_full());
  EXPECT_LT(table_cache_bytes(), 1000);
  EXPECT_FALSE(witness.expired());

  const Sized& rebuilt = filler.get(0, [] { return Sized{200}; });
  EXPECT_TRUE(reader.renew_if_full());
  EXPECT_TRUE(witness.expired());
  EXPECT_EQ(&reader.get(0, [] { return Sized{300}; }), &rebuilt);
  EXPECT_FALSE(reader.renew_if_full());
}

TEST(TableCache, CountsDerivedAndPrivateMemoryAgainstOneBudget) {
  drop_all_tables();
  const TableBudget budget(10 * kMegabyte);
  CacheHandle handle{CacheId()};
  const TailTable& table = handle.get(0, [] { return TailTable(kMegabyte, 1, 9); });
  const auto megabytes = [] { return table_cache_bytes() / kMegabyte; };
  EXPECT_EQ(megabytes(), 1);
  table.rows<std::uint16_t>();
  EXPECT_EQ(megabytes(), 3);
  table.derived([] { return TailTable(kMegabyte, 1, 9); }).derived([] { return Sized{kMegabyte}; });
  EXPECT_EQ(megabytes(), 5);
  {
    CacheHandle closing{CacheId()};
    closing.charge(4 * kMegabyte);
    EXPECT_EQ(megabytes(), 9);
  }
  EXPECT_EQ(megabytes(), 5);
  EXPECT_FALSE(handle.renew_if_full());
  CacheHandle other{CacheId()};
  other.charge(5 * kMegabyte);
  EXPECT_TRUE(handle.renew_if_full());
  EXPECT_TRUE(other.renew_if_full());
}

// Binary words, in states that also tell the number of 1s so far, to make many tables.
struct BinaryWordGraph {
  static constexpr Symbol kLength = 24;
  struct State {
    Symbol remaining;
    Symbol ones;
    auto operator<=>(const State&) const = default;
  };

  static State start() { return {kLength, 0}; }
  static std::size_t degree(State) { return 2; }
  static Edge<State> edge(State state, std::size_t index) {
    const auto bit = static_cast<Symbol>(index);
    return {bit, {state.remaining - 1, state.ones + bit}};
  }
  static Object word_at(const BigInt& rank) {
    Object word;
    for (Symbol bit = kLength; bit-- > 0;)
      word.push_back(static_cast<Symbol>(rank.get_ui() >> bit & 1));
    return word;
  }
};

// Reads so many tiles as wide rows and as text, and compares some lanes with their ranks' digits.
void check_binary_words(CacheId id, std::string_view glyphs, std::uint64_t rank, int tiles) {
  GraphTiles stream(BinaryWordGraph(), 1, BinaryWordGraph::word_at, id);
  const Coding coding{.length = BinaryWordGraph::kLength, .largest = 1};
  TileReader reader(coding);
  TileText text(Spelling{glyphs}, {}, {});
  stream.seek(rank);
  while (tiles-- > 0) {
    const Tile tile = stream.next(kTileLanes);
    PackedList<char> lines;
    reader.open(tile);
    text.write(reader, first_lanes(tile.size), lines);
    const Rows<std::uint32_t> rows = tile.rows<std::uint32_t>();
    for (std::size_t lane = 0; lane < tile.size; lane += 97) {
      const Object word = BinaryWordGraph::word_at(rank + lane);
      std::string line;
      for (const Symbol bit : word) line += glyphs[bit];
      ASSERT_EQ(std::string(lines[lane].begin(), lines[lane].end()), line + '\n');
      for (std::size_t row = 0; row < tile.depth(); ++row) {
        ASSERT_EQ(rows[row][lane], word[tile.head.size() + row]);
      }
    }
    rank += tile.size;
  }
}

TEST(TableCache, ThreadsReadTheSameWordsUnderAnyBudget) {
  for (const std::size_t bytes : {std::size_t{0}, 2 * kMegabyte, 100 * kMegabyte}) {
    const TableBudget budget(bytes);
    const CacheId id;
    on_each_thread([id](std::size_t thread) {
      check_binary_words(id, thread % 2 == 0 ? "01" : "ab", 12'345 * thread, 40);
    });
    EXPECT_LE(table_cache_bytes(), bytes);
  }
}

TEST(TableCache, StreamsOfOneOrderGetOneTable) {
  drop_all_tables();
  const CacheId id;
  GraphTiles first(BinaryWordGraph(), 1, BinaryWordGraph::word_at, id);
  GraphTiles second(BinaryWordGraph(), 1, BinaryWordGraph::word_at, id);
  first.seek(1 << 23);
  second.seek(1 << 22);
  EXPECT_EQ(first.next(1).tails, second.next(1).tails);
}

}  // namespace
}  // namespace rankwise::detail
