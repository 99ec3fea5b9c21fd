#pragma once

// A tile is a run of consecutive objects, written in the family's code (see Coding). They share a
// head, which is stored once, and differ in their tails, which stand side by side in a table:
//
//     head 0 1 2    tails  0 0 1 1 1 2 ...   row 0
//                          0 1 0 1 2 0 ...   row 1; a lane (a column here) is one object

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <string>

#include "kernels/base/big.hpp"
#include "kernels/base/object.hpp"
#include "kernels/tiles/column.hpp"

namespace rankwise::detail {

// Vector statistics may keep a register for each row, so deeper tails go one object at a time.
inline constexpr std::size_t kDeepestTail = 64;

template <class T>
struct Rows {
  const T* first;
  std::size_t stride;
  const T* operator[](std::size_t row) const { return first + row * stride; }
};

// Belongs to one thread: it makes wider copies and decoded forms of itself on demand.
class TailTable {
 public:
  TailTable(std::size_t size, std::size_t depth, Symbol largest);

  std::size_t size() const { return size_; }
  std::size_t depth() const { return depth_; }
  LaneWidth width() const { return width_; }
  std::size_t bytes() const;

  Symbol get(std::size_t row, std::size_t lane) const;
  // Writes `symbol` into `count` lanes of a row.
  void fill(std::size_t row, std::size_t lane, std::size_t count, Symbol symbol);
  // For whoever builds the table. T must be as wide as width().
  template <class T>
  T* row_to_fill(std::size_t row) {
    return copies_[sizeof(T) / 2].as<T>() + row * stride_;
  }
  // Replaces the content with these tails, at most size() of them.
  void assign(const ObjectList& tails);

  // T must hold the largest symbol.
  template <class T>
  Rows<T> rows() const {
    const LaneMemory& copy = copies_[sizeof(T) / 2];
    if (copy.bytes() == 0) widen(static_cast<LaneWidth>(sizeof(T)));
    return {copy.as<T>(), stride_};
  }

  // What each lane adds to an object and to its text; filled by TileReader and TileText.
  struct Decoded {
    ObjectList numbers;
    // With an alphabet, a stencil for each layout of its letters' text; else one, under "".
    std::map<std::string, PackedList<char>> texts;
    std::unique_ptr<TailTable> rows;  // the numbers again, side by side
  };
  Decoded& decoded() const { return decoded_; }

 private:
  std::size_t cells() const { return depth_ * stride_ + kLaneStride; }
  void widen(LaneWidth width) const;

  std::size_t size_;
  std::size_t depth_;
  std::size_t stride_;
  LaneWidth width_;
  mutable std::array<LaneMemory, 3> copies_;  // in lanes of 1, 2 and 4 bytes
  mutable Decoded decoded_;
};

// Gives the objects of a stream's current tile faster than Coding::decode does, by doing the
// head's share of the work once.
class TileDecoder {
 public:
  virtual ~TileDecoder() = default;
  // For a lane of the tail table; valid until the next call.
  virtual ObjectView object(std::size_t table_lane) = 0;
};

struct Tile {
  std::size_t size = 0;  // objects, at most kTileLanes

  ObjectView head = {};
  const TailTable* tails = nullptr;
  std::size_t first = 0;  // the lane of `tails` that holds the tile's first object
  // If not empty, a tail's symbol s stands for alphabet[s], so that one table serves every head.
  // Only for families whose code is the object itself.
  ObjectView alphabet = {};

  // Orders without tables, and samplers, give whole objects instead of a head and tails.
  // TileReader turns either shape into the other.
  const ObjectList* objects = nullptr;

  TileDecoder* decoder = nullptr;

  std::size_t depth() const { return tails->depth(); }
  std::size_t code_length() const { return head.size() + depth(); }
  template <class T>
  Rows<T> rows() const {
    Rows<T> all = tails->rows<T>();
    return {all.first + first, all.stride};
  }
};

// One thread's way through an order.
class TileStream {
 public:
  virtual ~TileStream() = default;

  // Moves to a rank or, in an order without ranks, to the start of a shard.
  virtual void seek(const BigInt& position) = 0;
  // The next objects, at most `most` of them and valid until the next call. The tile is empty at
  // the end of the family, or of the shard.
  virtual Tile next(std::size_t most) = 0;
};

}  // namespace rankwise::detail
