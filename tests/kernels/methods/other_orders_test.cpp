// Replayed and recoded tiles against the successor that they stand for, at sizes with many long
// runs.

#include <gtest/gtest.h>

#include <random>

#include "tests/support/built_in.hpp"
#include "tests/support/table_budget.hpp"

namespace rankwise::detail {
namespace {

class TilesOfOtherOrders : public testing::TestWithParam<std::pair<const char*, const char*>> {
 protected:
  // Returns how many of the objects came in tables.
  std::size_t compare(const Order& order, TileStream& tiles, const BigInt& from,
                      std::size_t count) {
    const std::unique_ptr<Cursor> cursor = order.steps.cursor(from);
    TileText text = family_.form().tile_text();
    std::size_t replayed = 0;
    tiles.seek(from);
    for (std::size_t left = count; left > 0;) {
      const Tile tile =
          tiles.next(std::min(left, random_() % 4 == 0 ? 1 + random_() % 100 : kTileLanes));
      if (tile.size == 0) {
        EXPECT_FALSE(cursor->next());
        break;
      }
      reader_.open(tile);
      reader_.unpack(first_lanes(tile.size), objects_);
      lines_.clear();
      text.write(reader_, first_lanes(tile.size), lines_);
      for (std::size_t lane = 0; lane < tile.size; ++lane) {
        if (!holds(lane, cursor->next().value_or(ObjectView()))) {
          ADD_FAILURE() << order.name << " at rank " << from + (count - left + lane);
          return 0;
        }
      }
      left -= tile.size;
      replayed += tile.tails != nullptr ? tile.size : 0;
    }
    return replayed;
  }

  bool holds(std::size_t lane, ObjectView expected) {
    code_.assign(expected.begin(), expected.end());
    if (family_.coding.encode) family_.coding.encode(expected, code_);
    const Tile& tile = reader_.tile();
    for (std::size_t row = 0; tile.tails != nullptr && tile.head.empty() && row < tile.depth();
         ++row) {
      if (tile.tails->get(row, tile.first + lane) != code_[row]) return false;
    }
    return std::ranges::equal(objects_[lane], expected) &&
           std::ranges::equal(reader_.object(lane), expected) &&
           (lane % 16 != 0 ||
            std::ranges::equal(lines_[lane], family_.form().text(expected) + '\n'));
  }

  Family family_ = built_in(GetParam().first).at(GetParam().second);
  TileReader reader_{family_.coding};
  std::mt19937_64 random_{1};
  ObjectList objects_;
  PackedList<char> lines_;
  Object code_;
};

TEST_P(TilesOfOtherOrders, AreTheSuccessorsObjects) {
  constexpr std::size_t kMostInOneWalk = 400'000;
  gmp_randclass ranks(gmp_randinit_default);
  std::size_t replayed = 0;
  for (const Order& order : std::span(family_.orders).subspan(1)) {
    const std::unique_ptr<TileStream> tiles = family_.open(order);
    const std::size_t here = compare(order, *tiles, 0, order.tiles ? kMostInOneWalk : 1);
    replayed += here;
    for (int seek = 0; here > 0 && seek < 12; ++seek) {
      const TableBudget budget(seek < 10 ? std::size_t{1} << 26 : 1);
      compare(order, *tiles, ranks.get_z_range(family_.count()), 1 + random_() % 6000);
    }
  }
  EXPECT_GT(replayed, std::min<BigInt>(family_.count(), kMostInOneWalk) / 4);
}

INSTANTIATE_TEST_SUITE_P(
    Orders, TilesOfOtherOrders,
    testing::Values(
        std::pair("dyck", "12"), std::pair("dyck", "40"), std::pair("ballot", "15 8"),
        std::pair("binary-trees", "12"), std::pair("binary-trees", "63"),
        std::pair("schroder-trees", "9"), std::pair("schroder-trees", "63"),
        std::pair("rooted-trees", "15"), std::pair("free-trees", "18"),
        std::pair("free-trees", "41"), std::pair("permutations-by-runs", "9 4"),
        std::pair("permutations-by-runs", "63 30"), std::pair("permutations-by-cycles", "9 3"),
        std::pair("permutations-by-cycles", "63 5"), std::pair("ordered-trees", "13"),
        std::pair("motzkin", "16 --ups 5"), std::pair("lukasiewicz", "0,0,0,0,0,0,0,1,1,1,2,2,3,4"),
        std::pair("permutations", "9"), std::pair("permutations", "21"),
        std::pair("multiset-permutations", "1,1,1,5,5,5,5,7,7,7,12,12"), std::pair("subsets", "18"),
        std::pair("subsets", "60"), std::pair("combinations", "21 9"),
        std::pair("combinations", "45 4"), std::pair("combinations", "30 25"),
        std::pair("combinations", "300 3"), std::pair("combinations", "5000 1"),
        std::pair("combinations", "70000 2"), std::pair("combinations", "260 64"),
        std::pair("compositions", "60 5"), std::pair("compositions", "5000 2"),
        std::pair("compositions", "300 40"),
        std::pair("multiset-permutations", "7,7,300,300,300,999,999,70000,70000,1000000000"),
        std::pair("compositions", "12 9"), std::pair("set-partitions", "11"),
        std::pair("set-partitions", "30"), std::pair("set-partitions", "11 --blocks 4")));

}  // namespace
}  // namespace rankwise::detail
