#include "engine/aggregate/histogram.hpp"

#include <gtest/gtest.h>

#include <cstring>
#include <map>
#include <random>

#include "engine/aggregate/column_scan.hpp"
#include "engine/aggregate/histogram_counter.hpp"
#include "kernels/base/error.hpp"
#include "kernels/tiles/instruction_set.hpp"

namespace rankwise::detail {
namespace {

using PlainCounts = std::map<std::vector<std::int64_t>, std::uint64_t>;

constexpr Bounds kAny = Bounds::any();
constexpr std::size_t kSizes[] = {1, 63, 64, 65, 511, 512, 513, 1500, 3968, 4097, kTileLanes};
constexpr LaneWidth kWidths[] = {LaneWidth::one, LaneWidth::two, LaneWidth::four, LaneWidth::eight};

Histogram table_of(std::size_t columns, const PlainCounts& tally) {
  Histogram table{columns};
  for (const auto& [values, count] : tally) {
    table.values.insert(table.values.end(), values.begin(), values.end());
    table.counts.push_back(count);
  }
  return table;
}

// One column: its proven bounds, and how far apart the values of one tile lie.
struct Source {
  Bounds bounds;
  std::uint64_t tile_spread;
  LaneWidth least_width = LaneWidth::one;
};

class Counting : public testing::TestWithParam<std::string> {
 protected:
  void SetUp() override { use_instruction_set(GetParam()); }
  void TearDown() override { use_instruction_set(instruction_sets().front()); }

  std::int64_t draw(Bounds from) {
    return std::uniform_int_distribution(from.least, from.most)(random_);
  }

  Selection select(std::size_t size, std::int64_t percent) {
    if (percent == 100) return Selection::everything(size);
    auto* const flags = flags_.as<std::uint8_t>();
    std::fill_n(flags, kTileLanes, 1);
    std::fill(flags + size, flags + round_up(size, kLaneStride), 0);
    Selection lanes{.size = size, .flags = flags};
    for (std::size_t lane = 0; lane < size; ++lane) {
      flags[lane] = draw({0, 99}) < percent ? 1 : 0;
      lanes.count += flags[lane];
    }
    return lanes;
  }

  // Garbage, and in the chosen lanes values from a range that often touches an end of the bounds.
  void fill(Column& column, std::uint64_t spread, const Selection& lanes) {
    const std::size_t bytes = kTileLanes * static_cast<std::size_t>(column.width());
    for (std::size_t at = 0; at < bytes; at += 8) {
      const std::uint64_t garbage = random_();
      std::memcpy(column.lanes<char>() + at, &garbage, 8);
    }
    const Bounds all = column.bounds();
    const auto highest = static_cast<std::int64_t>(static_cast<std::uint64_t>(all.most) - spread);
    const std::int64_t starts[] = {all.least, highest, draw({all.least, highest})};
    const std::int64_t least = starts[draw({0, 2})];
    const Bounds range{least,
                       static_cast<std::int64_t>(static_cast<std::uint64_t>(least) + spread)};
    for (std::size_t lane = 0; lane < lanes.size; ++lane) {
      if (lanes.has(lane)) column.set(lane, draw(range));
    }
  }

  void expect_counts(const std::vector<Source>& sources, int tiles = 6) {
    std::vector<Bounds> bounds;
    std::vector<Column> columns;
    std::vector<const Column*> pointers;
    columns.reserve(sources.size());
    for (const Source& source : sources) {
      bounds.push_back(source.bounds);
      pointers.push_back(&columns.emplace_back(source.bounds, source.least_width));
    }
    HistogramCounter counter(bounds);
    PlainCounts tally;
    std::vector<std::int64_t> values(sources.size());
    for (int tile = 0; tile < tiles; ++tile) {
      constexpr std::int64_t kPercents[] = {100, 90, 100, 3, 100, 50, 0};
      const std::size_t size = tile == 0 ? kTileLanes : kSizes[random_() % std::size(kSizes)];
      const Selection lanes = select(size, kPercents[tile % std::size(kPercents)]);
      for (std::size_t i = 0; i < sources.size(); ++i) {
        fill(columns[i], sources[i].tile_spread, lanes);
      }
      counter.add(pointers, lanes);
      for (std::size_t lane = 0; lane < size; ++lane) {
        if (!lanes.has(lane)) continue;
        for (std::size_t i = 0; i < values.size(); ++i) values[i] = columns[i].get(lane);
        ++tally[values];
      }
      if (tile == tiles / 2 || tile == tiles - 1) {
        ASSERT_EQ(counter.take(), table_of(sources.size(), std::exchange(tally, {})));
      }
    }
    EXPECT_EQ(counter.take(), Histogram{sources.size()});
  }

 private:
  std::mt19937_64 random_{2024};
  LaneMemory flags_{kTileLanes};
};

TEST_P(Counting, ByteColumnOfEverySpread) {
  for (std::uint64_t spread = 0; spread < 256; ++spread) {
    SCOPED_TRACE(spread);
    expect_counts({{{-100, 155}, spread}}, 3);
  }
}

TEST_P(Counting, ColumnsWiderThanTheirBounds) {
  for (const LaneWidth width : kWidths) {
    for (const std::uint64_t spread : {0, 4, 60, 200, 255}) {
      SCOPED_TRACE(spread);
      expect_counts({{{-7, 248}, spread, width}});
      expect_counts({{{65'500, 65'755}, spread, width}, {{-3, 3}, 1}});
    }
  }
}

TEST_P(Counting, WideBounds) {
  for (const Bounds bounds :
       {Bounds{-30'000, 35'535}, Bounds{5, 900'000}, Bounds{-(1LL << 31), (1LL << 31) - 1}, kAny}) {
    for (const std::uint64_t spread : {0ULL, 9ULL, 3000ULL, 0ULL + bounds.spread()}) {
      SCOPED_TRACE(spread);
      expect_counts({{bounds, spread}});
    }
  }
}

TEST_P(Counting, BoundsAtTheEndsOfTheIntegers) {
  for (const std::uint64_t spread : {5, 280}) {
    expect_counts({{{kAny.least, kAny.least + 300}, spread}}, 14);
    expect_counts({{{kAny.most - 300, kAny.most}, spread}}, 14);
  }
}

TEST_P(Counting, JointColumns) {
  expect_counts({}, 14);
  expect_counts({{{1, 19}, 4}, {{1, 19}, 7}}, 14);
  expect_counts({{{1, 19}, 14}, {{-20, 19}, 16}}, 14);
  expect_counts({{{1, 19}, 15}, {{1, 19}, 15}});
  expect_counts({{{4, 4}, 0}, {{0, 255}, 254}});
  expect_counts({{{0, 171}, 60}, {{0, 171}, 40}}, 14);
  expect_counts({{{0, 255}, 255}, {{0, 255}, 255}});
  expect_counts({{{0, 256}, 256}, {{0, 255}, 255}});
  expect_counts({{{0, 1023}, 1023}, {{0, 1023}, 1023}});
  expect_counts({{{0, 1024}, 1024}, {{0, 1023}, 1023}});
  expect_counts({{{-9, 200}, 150}, {{0, 300}, 300}, {{1000, 1400}, 90}}, 14);
  expect_counts({{{-5, 5}, 2}, {{0, 70'000}, 5}, {kAny, 3}}, 14);
  expect_counts({{kAny, kAny.spread()}, {kAny, kAny.spread()}});
  expect_counts(std::vector<Source>(7, {{0, 2}, 1}));
  expect_counts(std::vector<Source>(70, {{0, 1}, 1}), 3);
}

TEST_P(Counting, PagedCountersPassSixteenBits) {
  constexpr Bounds kWide{-7, 5'000'000};
  Column column(kWide);
  const Column* const pointer = &column;
  for (std::size_t lane = 0; lane < 4096; ++lane)
    column.set(lane, lane % 2 == 0 ? kWide.least : kWide.most);
  HistogramCounter counter({kWide});
  for (int tile = 0; tile < 64; ++tile) counter.add({&pointer, 1}, Selection::everything(4096));
  EXPECT_EQ(counter.take(), table_of(1, {{{kWide.least}, 1 << 17}, {{kWide.most}, 1 << 17}}));
}

TEST_P(Counting, ColumnWithTighterBoundsThanTheCounter) {
  Column low({0, 255}), high({300, 555});
  for (std::size_t lane = 0; lane < 512; ++lane) {
    low.set(lane, static_cast<std::int64_t>(lane % 256));
    high.set(lane, static_cast<std::int64_t>(300 + lane % 256));
  }
  HistogramCounter counter({kAny});
  PlainCounts tally;
  for (const Column* column : {&low, &high}) {
    counter.add({&column, 1}, Selection::everything(512));
    for (std::size_t lane = 0; lane < 512; ++lane) ++tally[{column->get(lane)}];
  }
  EXPECT_EQ(counter.take(), table_of(1, tally));
}

TEST_P(Counting, OneValueFillsNearlyEveryLane) {
  Column column({0, 20});
  const Column* const pointer = &column;
  for (std::int64_t value = 1; value <= 20; ++value) {
    column.fill(kTileLanes, value);
    column.set(77, 0);
    HistogramCounter counter({column.bounds()});
    for (int tile = 0; tile < 20; ++tile) {
      counter.add({&pointer, 1}, Selection::everything(kTileLanes));
    }
    EXPECT_EQ(counter.take(), (Histogram{1, {0, value}, {20, 20 * (kTileLanes - 1)}}));
  }
}

TEST_P(Counting, ScansFindTheChosenLanesAndTheirRange) {
  std::vector<Lane> listed;
  for (const Bounds bounds :
       {Bounds{-100, 155}, Bounds{-9, 60'000}, Bounds{1LL << 40, (1LL << 40) + 70'000}, kAny}) {
    Column column(bounds);
    for (const std::size_t size : kSizes) {
      for (const std::int64_t percent : {0, 1, 50, 99, 100}) {
        const Selection lanes = select(size, percent);
        fill(column, bounds.spread() / static_cast<std::uint64_t>(draw({1, 3})), lanes);
        std::vector<Lane> expected;
        Bounds range{kAny.most, kAny.least};
        for (std::size_t lane = 0; lane < size; ++lane) {
          if (!lanes.has(lane)) continue;
          expected.push_back(static_cast<Lane>(lane));
          range = range.hull({column.get(lane), column.get(lane)});
        }
        chosen_lanes(lanes, listed);
        ASSERT_EQ(listed, expected);
        ASSERT_TRUE(expected.empty() || range_of(column, lanes) == range);
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Histogram, Counting, testing::ValuesIn(instruction_sets()));

TEST(Histogram, CountsPassFourBillion) {
  HistogramCounter counter({});
  constexpr std::uint64_t kTiles = 1'000'000;
  for (std::uint64_t tile = 0; tile < kTiles; ++tile) {
    counter.add({}, Selection::everything(kTileLanes));
  }
  EXPECT_EQ(counter.take(), (Histogram{0, {}, {kTiles * kTileLanes}}));
}

TEST(Histogram, MergeAddsTables) {
  std::mt19937_64 random(7);
  for (const std::size_t columns : {0, 1, 3}) {
    Histogram merged;
    PlainCounts all;
    for (const int bins : {0, 5, 0, 200, 30}) {
      PlainCounts part;
      std::vector<std::int64_t> values(columns);
      for (int bin = 0; bin < bins; ++bin) {
        for (std::int64_t& value : values) value = static_cast<std::int64_t>(random() % 9) - 4;
        const std::uint64_t count = 1 + (random() >> 20);
        part[values] += count;
        all[values] += count;
      }
      merged.merge(table_of(columns, part));
      ASSERT_EQ(merged, table_of(columns, all));
    }
  }
}

TEST(Histogram, FailedMergeChangesNothing) {
  const Histogram half{1, {2, 3}, {1, 1ULL << 63}};
  Histogram table = half;
  EXPECT_THROW(table.merge({2, {1, 1}, {1}}), Error);
  EXPECT_EQ(table, half);
}

TEST(Histogram, TooManyBinsFailsWithTheLimit) {
  require_bins(kMostBins);
  try {
    require_bins(kMostBins + 1);
    FAIL();
  } catch (const Error& error) {
    EXPECT_EQ(error.status(), ExitStatus::failed);
    EXPECT_NE(std::string(error.what()).find(std::to_string(kMostBins)), std::string::npos);
  }
}

}  // namespace
}  // namespace rankwise::detail
