// Tiles hold the cursor's objects, in every shape that a reader can ask for.

#include <algorithm>
#include <thread>

#include "kernels/methods/state_graph/graph_order.hpp"
#include "kernels/tiles/tile_text.hpp"
#include "tests/conformance/conformance.hpp"
#include "tests/support/table_budget.hpp"

namespace rankwise::detail {
namespace {

using Expected = std::span<const Object>;

constexpr std::size_t kMostSeeks = 300;

Object copy_of(ObjectView view) { return {view.begin(), view.end()}; }

std::vector<Lane> every_nth_lane(std::size_t step, std::size_t size) {
  std::vector<Lane> lanes;
  for (std::size_t lane = step - 1; lane < size; lane += step) {
    lanes.push_back(static_cast<Lane>(lane));
  }
  return lanes;
}

void check_objects(TileReader& reader, LaneList lanes, Expected expected) {
  for (const Lane lane : lanes) ASSERT_EQ(copy_of(reader.object(lane)), expected[lane]);
}

void check_unpacked(TileReader& reader, LaneList lanes, Expected expected) {
  ObjectList objects;
  reader.unpack(lanes, objects);
  ASSERT_EQ(objects.size(), lanes.size());
  for (std::size_t i = 0; i < lanes.size(); ++i) ASSERT_EQ(copy_of(objects[i]), expected[lanes[i]]);
}

void check_numbers(TileReader& reader, std::size_t index, Column& column, Expected expected) {
  reader.numbers_at(index, column);
  for (std::size_t lane = 0; lane < expected.size(); ++lane) {
    ASSERT_EQ(column.get(lane), index < expected[lane].size() ? expected[lane][index] : 0)
        << "index " << index << " of " << testing::PrintToString(expected[lane]);
  }
}

void check_lengths(TileReader& reader, Column& column, Expected expected) {
  reader.lengths(column);
  for (std::size_t lane = 0; lane < expected.size(); ++lane) {
    ASSERT_EQ(column.get(lane), std::ssize(expected[lane]));
  }
}

void check_code_bounds(const Tile& tile, const Coding& coding) {
  ASSERT_TRUE(coding.lossy || tile.code_length() == coding.length) << tile.code_length();
  Object symbols = copy_of(tile.head);
  for (std::size_t row = 0; row < tile.depth(); ++row) {
    for (const std::size_t lane : {tile.first, tile.first + tile.size - 1}) {
      const Symbol symbol = tile.tails->get(row, lane);
      symbols.push_back(tile.alphabet.empty() ? symbol : tile.alphabet[symbol]);
    }
  }
  // Negative numbers can only be letters of an alphabet, or in the head beside one.
  const Symbol least = tile.alphabet.empty() ? 0 : -coding.largest;
  for (const Symbol symbol : symbols)
    ASSERT_TRUE(least <= symbol && symbol <= coding.largest) << symbol;
}

TEST_P(Conformance, TilesCoverTheListing) {
  each_order(Trials::small, [this](const Family& family, const Order& order) {
    const std::size_t positions = family.positions(order).get_ui();
    const std::size_t count = family.count().get_ui();
    if (positions == 0) return;
    const std::unique_ptr<TileStream> stream = family.open(order);
    TileReader reader(family.coding);
    const auto check_from = [&](std::size_t position, std::size_t most) {
      const Window window = walk(order, position, most);
      each_tile(*stream, window, [&](const Tile& tile, std::size_t offset) {
        reader.open(tile);
        check_objects(reader, first_lanes(tile.size), Expected(window.objects).subspan(offset));
      });
    };
    const std::size_t starts = order.ranked() ? 1 : positions;
    for (std::size_t start = 0; start < starts && !HasFatalFailure(); ++start) {
      check_from(start, count);
    }
    for (std::size_t seek = std::min(positions, kMostSeeks); seek-- > 0 && !HasFatalFailure();) {
      check_from(positions <= kMostSeeks ? seek : below(positions), 3);
    }
  });
}

TEST_P(Conformance, TilesReadAsObjectsAndColumns) {
  each_order(Trials::all, [this](const Family& family, const Order& order) {
    const std::vector<Window> chosen = windows(family, order);
    if (chosen.empty()) return;
    const std::unique_ptr<TileStream> stream = family.open(order);
    const auto longest = static_cast<std::size_t>(family.length.most);
    TileReader reader(family.coding);
    Column lengths(family.length);
    std::vector<Column> numbers;
    for (const LaneWidth width : {LaneWidth::one, LaneWidth::two, LaneWidth::eight}) {
      numbers.emplace_back(family.numbers.hull({0, 0}), width);
    }
    for (const Window& window : chosen) {
      each_tile(*stream, window, [&](const Tile& tile, std::size_t offset) {
        const Expected expected = Expected(window.objects).subspan(offset, tile.size);
        const std::vector<Lane> some = every_nth_lane(2 + below(9), tile.size);
        reader.open(tile);
        if (tile.tails != nullptr) check_code_bounds(tile, family.coding);
        // A lane is read differently once its table has been unpacked.
        check_objects(reader, some, expected);
        check_unpacked(reader, first_lanes(tile.size), expected);
        check_unpacked(reader, some, expected);
        check_objects(reader, some, expected);
        check_lengths(reader, lengths, expected);
        for (Column& column : numbers) {
          check_numbers(reader, below(longest + 1), column, expected);
          check_numbers(reader, longest - std::min(longest, below(8)), column, expected);
        }
      });
      if (HasFatalFailure()) return;
    }
  });
}

TEST_P(Conformance, CodesDecodeToTheirObjects) {
  each_family(Trials::all, [this](const Family& family) {
    const Coding& coding = family.coding;
    if (!coding.encode) return;
    for (const Window& window : windows(family, family.order())) {
      for (const Object& object : window.objects) {
        const Object code = code_of(coding, object);
        ASSERT_EQ(code.size(), coding.length);
        ASSERT_TRUE(std::ranges::all_of(code, [&](Symbol s) {
          return 0 <= s && s <= coding.largest;
        })) << testing::PrintToString(code);
        ASSERT_EQ(object_of(coding, code), object);
      }
    }
  });
}

TEST_P(Conformance, TilesWriteTheirObjectsText) {
  each_order(Trials::all, [this](const Family& family, const Order& order) {
    const std::vector<Window> chosen = windows(family, order);
    for (const Form& form : family.forms) {
      // The other forms all take one path, object by object, so the last stands for them.
      const bool by_tile = form.spelling || form.make_line_writer;
      if (chosen.empty() || (!by_tile && &form != &family.forms.back())) continue;
      SCOPED_TRACE("--as " + form.name);
      const std::unique_ptr<TileStream> stream = family.open(order);
      TileReader reader(family.coding);
      TileText text = form.tile_text();
      for (const Window& window : chosen) {
        each_tile(*stream, window, [&](const Tile& tile, std::size_t offset) {
          const std::vector<Lane> lanes = every_nth_lane(1 + below(8), tile.size);
          PackedList<char> lines;
          reader.open(tile);
          text.write(reader, lanes, lines);
          ASSERT_EQ(lines.size(), lanes.size());
          for (std::size_t i = 0; i < lanes.size(); ++i) {
            ASSERT_EQ(std::string(lines[i].begin(), lines[i].end()),
                      form.text(window.objects[offset + lanes[i]]) + '\n');
          }
        });
        if (HasFatalFailure()) return;
      }
    }
  });
}

void check_lines(const Family& family, const Order& order, const Form& form,
                 const std::vector<Window>& chosen) {
  const std::unique_ptr<TileStream> stream = family.open(order);
  TileReader reader(family.coding);
  TileText text = form.tile_text();
  for (const Window& window : chosen) {
    stream->seek(window.position);
    for (Expected left = window.objects; !left.empty();) {
      const Tile tile = stream->next(std::min(left.size(), kTileLanes));
      ASSERT_GT(tile.size, 0);
      const std::vector<Lane> lanes = every_nth_lane(7, tile.size);
      PackedList<char> lines;
      reader.open(tile);
      text.write(reader, lanes, lines);
      for (std::size_t i = 0; i < lanes.size(); ++i) {
        ASSERT_EQ(std::string(lines[i].begin(), lines[i].end()), form.text(left[lanes[i]]) + '\n');
      }
      left = left.subspan(tile.size);
    }
  }
}

// Each thread writes another form from the same tables, which the cache drops at every chance,
// sometimes, or never.
TEST_P(Conformance, ThreadsShareTablesUnderAnyBudget) {
  const Family family = type().at(type().trials.benchmark);
  for (const Order& order : family.orders) {
    if (!order.tiles) continue;
    const std::vector<Window> chosen = windows(family, order);
    for (const std::size_t bytes : {0, 1 << 19, 1 << 28}) {
      const TableBudget budget(bytes);
      std::vector<std::thread> threads(3);
      for (std::size_t i = 0; i < threads.size(); ++i) {
        const Form& form = family.forms[i % family.forms.size()];
        threads[i] = std::thread([&] { check_lines(family, order, form, chosen); });
      }
      for (std::thread& thread : threads) thread.join();
    }
  }
}

}  // namespace
}  // namespace rankwise::detail
