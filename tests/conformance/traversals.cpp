#include "kernels/tiles/tile_reader.hpp"
#include "tests/conformance/conformance.hpp"

namespace rankwise::detail {
namespace {

struct Placed {
  BigInt position;
  Object object;
  bool operator==(const Placed&) const = default;
};

// Takes so many tiles at most, and returns the position reached.
BigInt traverse(Traversal& traversal, const Family& family, const BigInt& from, const BigInt& to,
                std::size_t tiles, std::size_t lanes, bool pauses, std::vector<Placed>& found) {
  TileReader reader(family.coding);
  traversal.start(from, to, false);
  while (!traversal.is_done() && (tiles > 0 || traversal.reached() == from)) {
    const Tile tile = traversal.next(lanes, pauses);
    tiles -= std::min<std::size_t>(tiles, 1);
    reader.open(tile);
    for (std::size_t lane = 0; lane < tile.size; ++lane) {
      const ObjectView object = reader.object(lane);
      found.push_back(
          {.position = traversal.position_of(lane), .object = {object.begin(), object.end()}});
      EXPECT_GE(found.back().position, from);
    }
  }
  BigInt reached = traversal.reached();
  EXPECT_TRUE(found.empty() || found.back().position < reached);
  EXPECT_TRUE(traversal.is_done() ? reached == to : reached <= to);
  return reached;
}

TEST_P(Conformance, ShardsCanBeCutAnywhere) {
  each_order(Trials::small, [this](const Family& family, const Order& order) {
    if (order.ranked() || order.shards() == 0) return;
    const BigInt end = order.shards() << order.shard_bits;
    const std::unique_ptr<Traversal> traversal = order.inside_shards();
    std::vector<Placed> whole;
    traverse(*traversal, family, 0, end, SIZE_MAX, kTileLanes, false, whole);
    std::size_t next = 0;
    for (BigInt shard = 0; shard < order.shards(); ++shard) {
      for (const Object& object : walk(order, shard, SIZE_MAX).objects) {
        ASSERT_EQ(whole.at(next).object, object);
        ASSERT_EQ(whole[next].position >> order.shard_bits, shard);
        ASSERT_TRUE(next == 0 || whole[next - 1].position < whole[next].position);
        ++next;
      }
    }
    ASSERT_EQ(next, whole.size());

    // Two take turns, so that each start is a seek.
    const std::unique_ptr<Traversal> other = order.inside_shards();
    std::vector<Placed> in_pieces;
    for (BigInt from = 0; from < end && !HasFailure();) {
      const BigInt to = from + 1 + (big_below(end - from) >> below(order.shard_bits / 4 + 8));
      from = traverse(below(2) == 0 ? *traversal : *other, family, from, to, below(20),
                      1 + below(50), below(2) == 0, in_pieces);
    }
    ASSERT_TRUE(in_pieces == whole);
  });
}

}  // namespace
}  // namespace rankwise::detail
