#pragma once

#include <functional>
#include <memory>

#include "kernels/base/lazy.hpp"
#include "kernels/methods/backtrack/prefix_shards.hpp"
#include "kernels/model/traversal.hpp"

namespace rankwise::detail::backtrack {

// A tile does not wait longer than this for more objects.
inline constexpr std::uint64_t kMovesInTile = 1 << 18;

// One thread's tiles of the objects below some prefixes. A tile's code is the object.
class SubtreeTiles {
 public:
  virtual ~SubtreeTiles() = default;

  // The subtree of `prefix`, and then those in which each sibling in turn is its last symbol. The
  // siblings must stay valid until the search is done.
  virtual void seek(ObjectView prefix, ObjectView siblings) = 0;
  // It makes at least one move, and the tile may be empty.
  virtual Tile next(std::size_t most, const StopFlag& pause) = 0;
  virtual bool is_done() const = 0;
  // After the tiles so far.
  virtual Frontier frontier() = 0;
};

using MakeSubtreeTiles = std::function<std::unique_ptr<SubtreeTiles>()>;

std::unique_ptr<TileStream> tiles_by_shard(std::unique_ptr<SubtreeTiles> tiles,
                                           Lazy<PrefixShards> shards);

// Copies a lane's object.
void read_lane(const Tile& tile, std::size_t lane, Object& object);

}  // namespace rankwise::detail::backtrack
