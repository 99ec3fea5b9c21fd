#include <gtest/gtest.h>

#include "kernels/tiles/tile_reader.hpp"
#include "tests/support/built_in.hpp"

namespace rankwise::detail {
namespace {

// Tails too deep to be kept are copied from other tables, and must still be the successor's
// objects.
TEST(DeepTails, FillTilesOfLongObjectsWithFewChoices) {
  for (const auto& [name, arguments] : {std::pair("ballot", "600 3"),
                                        {"compositions", "3 600"},
                                        {"combinations", "600 597"},
                                        {"rational-dyck", "900 3"}}) {
    const Family family = built_in(name).at(arguments);
    const auto tiles = family.open(family.order());
    TileReader reader(family.coding);
    for (const BigInt& start : {BigInt(family.count() / 7), BigInt(family.count() * 5 / 6)}) {
      constexpr std::size_t kObjects = 8000;
      const auto cursor = family.order().steps.cursor(start);
      tiles->seek(start);
      std::size_t count = 0;
      for (std::size_t seen = 0; seen < kObjects; ++count) {
        const Tile tile = tiles->next(300);
        ASSERT_GT(tile.size, 0);
        reader.open(tile);
        for (std::size_t lane = 0; lane < tile.size; ++lane, ++seen) {
          ASSERT_TRUE(
              std::ranges::equal(reader.object(lane), cursor->next().value_or(ObjectView())))
              << family.title();
        }
      }
      EXPECT_LT(20 * count, kObjects) << family.title();
    }
  }
}

}  // namespace
}  // namespace rankwise::detail
