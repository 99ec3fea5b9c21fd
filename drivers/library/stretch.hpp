#pragma once

#include <memory>
#include <optional>
#include <rankwise/family.hpp>

#include "kernels/model/family.hpp"
#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail {

// Some consecutive positions of an order: what a public Window or Family stands for.
struct Stretch {
  std::shared_ptr<const Family> family;
  const Order* order;
  BigInt from = 0;
  // Nothing means the end, which stays unknown until needed: counting may be slow.
  std::optional<BigInt> to = {};

  BigInt end() const { return to ? *to : family->positions(*order); }
};

// Turns one thread's tiles into batches of whole objects.
class StretchReader {
 public:
  explicit StretchReader(const Stretch& stretch);

  void seek(const BigInt& from, const BigInt& to);
  // Valid until the next call, and empty at the end.
  ObjectBatch next();

 private:
  Tile next_tile();

  std::shared_ptr<const Family> family_;
  bool ranked_;
  std::size_t batch_size_;
  std::unique_ptr<TileStream> stream_;
  BigInt shard_;
  BigInt positions_left_;

  TileReader tile_;
  LaneList unread_;
  ObjectList objects_;
};

}  // namespace rankwise::detail
