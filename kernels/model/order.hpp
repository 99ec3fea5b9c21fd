#pragma once

#include <functional>
#include <memory>
#include <string>

#include "kernels/base/big.hpp"
#include "kernels/base/object.hpp"
#include "kernels/model/prefix_tree.hpp"
#include "kernels/model/stepping.hpp"
#include "kernels/model/traversal.hpp"
#include "kernels/tiles/tile.hpp"

namespace rankwise::detail {

// An order lays the family out over positions 0, 1, 2, ..., which is all the engine divides. A
// position is a rank and holds one object, or else it is a shard and holds any number.
// Every function here may be called from many threads, with valid arguments only.
struct Order {
  std::string name;
  std::string definition;

  std::function<BigInt(ObjectView)> rank = {};
  std::function<Object(const BigInt&)> unrank = {};
  // In place of rank and unrank: the number of shards, which the input alone decides.
  std::function<BigInt()> shards = {};

  Stepping steps = {};
  // No step costs more mems as the size grows; the conformance suite holds it to that.
  bool loopless = false;
  // The tuned path. Without it, tiles are filled from a cursor.
  std::function<std::unique_ptr<TileStream>()> tiles = {};
  // Better still for a job that reads only statistics which fold along the machine of this index.
  std::function<std::unique_ptr<TileStream>()> folded_tiles = {};
  std::size_t folded_machine = 0;

  // The same order as one shard, where a Gray code would break at the seams between its shards.
  std::shared_ptr<const Order> in_one_piece = {};

  // An order without ranks lays each shard over 2^shard_bits finer positions, with at most one
  // object at each, so that work can be cut inside it. Result files depend on them.
  std::size_t shard_bits = 0;
  std::function<std::unique_ptr<Traversal>()> inside_shards = {};

  // A family's default order must have them.
  Prefixes prefixes = {};

  bool ranked() const { return !shards; }
};

}  // namespace rankwise::detail
