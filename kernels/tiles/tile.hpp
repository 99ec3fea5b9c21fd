#pragma once

// A tile is a run of consecutive objects, written in the family's code (see Coding). They share a
// prefix, the head, which is stored once. Their suffixes, the tails, stand side by side in a table:
//
//     head 0 1 2    tails  0 0 1 1 1 2 ...   row 0
//                          0 1 0 1 2 0 ...   row 1
//
// A lane is one object's place in every row, as in a vector register. Lane 1 here is 0 1 2 0 1.

#include <cstddef>

#include "kernels/base/big.hpp"
#include "kernels/base/object.hpp"
#include "kernels/tiles/column.hpp"
#include "kernels/tiles/tail_table.hpp"

namespace rankwise::detail {

struct Statistic;

// Gives the objects of a stream's current tile faster than Coding::decode does, by doing the
// head's share of the work once.
class TileDecoder {
 public:
  virtual ~TileDecoder() = default;
  // For a lane of the tail table; valid until the next call.
  virtual ObjectView object(std::size_t table_lane) = 0;
  // Writes a statistic of the tile's objects, if it has a way of its own to do so.
  virtual bool compute(const Statistic& /*statistic*/, Column& /*column*/) { return false; }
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

  // A tile may have this alone.
  TileDecoder* decoder = nullptr;

  std::size_t depth() const { return tails->depth(); }
  std::size_t code_length() const { return head.size() + depth(); }
  template <class T>
  Rows<T> rows() const {
    Rows<T> all = tails->rows<T>();
    return {all.first + first, all.stride};
  }
};

// Yields the tiles of an order, one after another. Each thread opens its own.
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
