#include "kernels/methods/backtrack/subtree_tiles.hpp"

#include <utility>

namespace rankwise::detail::backtrack {
namespace {

class ShardTiles final : public TileStream {
 public:
  ShardTiles(std::unique_ptr<SubtreeTiles> tiles, Lazy<PrefixShards> shards)
      : tiles_(std::move(tiles)), shards_(std::move(shards)), list_(*shards_) {}

  void seek(const BigInt& shard) override { tiles_->seek(list_[shard.get_ui()], {}); }

  Tile next(std::size_t most) override {
    Tile tile;
    while (tile.size == 0 && !tiles_->is_done()) tile = tiles_->next(most, never_);
    return tile;
  }

 private:
  std::unique_ptr<SubtreeTiles> tiles_;
  Lazy<PrefixShards> shards_;
  const PrefixShards& list_;  // so that threads do not queue for a lock at each shard
  const StopFlag never_ = false;
};

}  // namespace

std::unique_ptr<TileStream> tiles_by_shard(std::unique_ptr<SubtreeTiles> tiles,
                                           Lazy<PrefixShards> shards) {
  return std::make_unique<ShardTiles>(std::move(tiles), std::move(shards));
}

void read_lane(const Tile& tile, std::size_t lane, Object& object) {
  if (tile.objects == nullptr && tile.tails == nullptr) {
    const ObjectView decoded = tile.decoder->object(lane);
    return object.assign(decoded.begin(), decoded.end());
  }
  const ObjectView front = tile.objects != nullptr ? (*tile.objects)[lane] : tile.head;
  object.assign(front.begin(), front.end());
  if (tile.objects != nullptr) return;
  for (std::size_t row = 0; row < tile.depth(); ++row)
    object.push_back(tile.tails->get(row, tile.first + lane));
}

}  // namespace rankwise::detail::backtrack
