#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>

#include "kernels/base/big.hpp"
#include "kernels/base/error.hpp"
#include "kernels/tiles/tile.hpp"

namespace rankwise::detail {

// Another thread sets it, to ask for a quick return.
using StopFlag = std::atomic<bool>;

class EarlyEnd : public Error {
 public:
  explicit EarlyEnd(const BigInt& rank)
      : Error(ExitStatus::failed, "the order ended before rank " + rank.get_str()) {}
};

// One thread's way through an interval of an order's positions. Unlike a TileStream it can break
// off anywhere, and say how far it came.
class Traversal {
 public:
  virtual ~Traversal() = default;

  // The interval is not empty. This costs no seek where the last one ended. After `halt` it may
  // return before it has arrived, and must then be started again.
  virtual void start(const BigInt& from, const BigInt& to, const StopFlag& halt) = 0;
  // At most so many objects. The tile may be empty, as when `pause` ends a barren search.
  virtual Tile next(std::size_t most, const StopFlag& pause) = 0;
  virtual bool is_done() const = 0;
  // The tiles so far have held all the objects before this position, and no others.
  virtual BigInt reached() = 0;
  // Of a lane of the latest tile.
  virtual BigInt position_of(std::size_t lane) = 0;
};

// For a ranked order. If the stream refuses to seek a rank, it walks there from `origin`, if any.
// An order that ends before its count throws an EarlyEnd.
std::unique_ptr<Traversal> traverse_ranks(std::unique_ptr<TileStream> stream,
                                          std::optional<BigInt> origin = {});

// For an order without ranks, with a shard as one position. It can break off only between shards.
std::unique_ptr<Traversal> traverse_shards(std::unique_ptr<TileStream> stream);

// The same with 2^bits positions in each shard, over which its objects are spread evenly: of 3
// objects in shard 1 with 4 bits, the positions are 16, 21 and 26. Seeking walks from the shard's
// start.
std::unique_ptr<Traversal> traverse_counted_shards(std::unique_ptr<TileStream> stream,
                                                   std::size_t bits,
                                                   std::function<BigInt()> objects_in_open_shard);

}  // namespace rankwise::detail
