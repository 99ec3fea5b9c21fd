#pragma once

#include <array>
#include <cstring>
#include <optional>

#include "kernels/tiles/tile.hpp"

namespace rankwise::detail::backtrack {

// Follows a depth-first search through its last levels, and lays the objects side by side. A node
// is known by how many symbols are `left` below it. Its completions are a block of adjacent lanes,
// and its own symbol is written above them all at once, when the search leaves it. For the objects
// 123 and 132, leaving the two leaves writes 3 2 in the last row, leaving their parents writes 2 3
// in the row before, and leaving the node 1 writes 1 1 above those.
class TileBuilder {
 public:
  static constexpr std::size_t kLevels = kDeepestTail;
  static constexpr Symbol kLargestSymbol = 255;
  static constexpr std::size_t kWidestBlock = 1024;
  // With fewer lanes than this, there is room for any block.
  static constexpr std::size_t kEnoughLanes = kTileLanes - kWidestBlock;

  explicit TileBuilder(std::size_t length)
      : length_(length), cells_(std::min(length, kLevels) * kStride) {}

  std::size_t lanes() const { return lanes_; }

  // The search has come down to a node within the levels.
  void enter(std::size_t left) { first_objects_[left] = earlier_objects_ + lanes_; }
  // It goes up by taking back `symbol`; from above the levels, only while there are no lanes.
  void leave(std::size_t left, Symbol symbol) {
    if (left < kLevels) fill_row(left, symbol);
    highest_turn_ = std::max(highest_turn_, left + 1);
  }

  void add_object(ObjectView object) { add_lanes(object, 1); }
  // The completions of a prefix, as copy_block gave them.
  void add_block(ObjectView prefix, std::size_t width, const std::uint8_t* cells);

  // These two are for a node whose children have all been left. It has no block if its completions
  // are too many, or began in an earlier tile. The cells need a PackedList's slack.
  std::optional<std::size_t> block_width(std::size_t left) const {
    const std::uint64_t width = earlier_objects_ + lanes_ - first_objects_[left];
    if (width > std::min(lanes_, kWidestBlock)) return std::nullopt;
    return width;
  }
  void copy_block(std::size_t left, std::size_t width, std::uint8_t* cells);

  // Takes all the lanes, of which there must be some, while the search stands at `prefix`. The
  // tile lasts until the builder is used again.
  Tile take(ObjectView prefix);

 private:
  // An odd number of cache lines, with room for a copy to run over.
  static constexpr std::size_t kStride = kTileLanes + kWidestVector;

  // The row of the symbols that have so many after them.
  std::uint8_t* row(std::size_t left) { return cells_.as<std::uint8_t>() + left * kStride; }

  void fill_row(std::size_t left, Symbol symbol) {
    constexpr std::size_t kAtOnce = 32;
    const std::uint64_t first = std::max(first_objects_[left], earlier_objects_);
    std::uint8_t* cell = row(left) + (first - earlier_objects_);
    const std::uint8_t* const end = row(left) + lanes_;
    do {
      std::memset(cell, symbol, kAtOnce);
    } while ((cell += kAtOnce) < end);
  }

  void add_lanes(ObjectView prefix, std::size_t count) {
    if (lanes_ == 0) {
      head_.assign(prefix.begin(), prefix.end());
      depth_ = std::max<std::size_t>(1, length_ - prefix.size());
    } else {
      depth_ = std::max(depth_, highest_turn_);
    }
    highest_turn_ = 0;
    lanes_ += count;
  }

  std::size_t length_;
  LaneMemory cells_;
  std::array<std::uint64_t, kLevels> first_objects_{};  // of the nodes that are open
  std::uint64_t earlier_objects_ = 0;                   // in the tiles that were taken
  std::size_t lanes_ = 0;
  Object head_;                   // the first lane's prefix
  std::size_t depth_ = 0;         // of the rows in which lanes may differ
  std::size_t highest_turn_ = 0;  // the most symbols left since the last lane was added
  std::optional<TailTable> table_;
};

}  // namespace rankwise::detail::backtrack
