// Forms that write tiles their own way, over windows that cross many heads and tables.

#include <gtest/gtest.h>

#include "kernels/tiles/tile_reader.hpp"
#include "tests/support/built_in.hpp"

namespace rankwise::detail {
namespace {

// Every step-th object of each tile, from a third of the way through the family.
void expect_lines_of_cursor(const Family& family, std::size_t count, std::size_t step = 1,
                            std::string_view form_name = {}) {
  SCOPED_TRACE(family.title());
  const Form& form = family.form(form_name);
  const BigInt from = family.count() / 3;
  const std::unique_ptr<Cursor> cursor = family.order().steps.cursor(from);
  const std::unique_ptr<TileStream> stream = family.open(family.order());
  const LineWriter write = form.make_line_writer();
  TileReader reader(family.coding);
  stream->seek(from);
  for (; count > 0; count -= reader.tile().size) {
    reader.open(stream->next(std::min(count, kTileLanes)));
    ASSERT_GT(reader.tile().size, 0);
    std::vector<Lane> lanes;
    std::string expected;
    for (std::size_t lane = 0; lane < reader.tile().size; ++lane) {
      const ObjectView object = cursor->next().value_or(ObjectView());
      if ((count + lane) % step != 0) continue;
      lanes.push_back(static_cast<Lane>(lane));
      expected += form.text(object) + '\n';
    }
    PackedList<char> lines;
    ASSERT_TRUE(write(reader, lanes, lines));
    ASSERT_EQ(lines.size(), lanes.size());
    ASSERT_EQ(std::string(lines.items(), lines.starts()[lines.size()]), expected);
  }
}

TEST(LineWriters, PlanePartitions) {
  expect_lines_of_cursor(built_in("plane-partitions").at("21"), 70'000);
  expect_lines_of_cursor(built_in("plane-partitions").at("45"), 50'000, 37);
  expect_lines_of_cursor(built_in("plane-partitions").at("127"), 30'000);
}

TEST(LineWriters, Chains) {
  for (const char* form : {"row", "first", "last"}) {
    expect_lines_of_cursor(built_in("chains").at("19"), 40'000, 1, form);
    expect_lines_of_cursor(built_in("chains").at("70"), 20'000, 7, form);
  }
}

TEST(LineWriters, Subspaces) {
  for (const char* arguments : {"8 4 2", "6 3 3", "5 2 11", "4 2 101", "3 1 1009", "17 16 2"}) {
    expect_lines_of_cursor(built_in("subspaces").at(arguments), 22'000, 3);
  }
}

}  // namespace
}  // namespace rankwise::detail
