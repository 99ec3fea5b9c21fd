#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "kernels/base/object.hpp"
#include "kernels/tiles/column.hpp"
#include "kernels/tiles/once_map.hpp"

namespace rankwise::detail {

// Vector statistics may keep a register for each row, so deeper tails go one object at a time.
inline constexpr std::size_t kDeepestTail = 64;

template <class T>
struct Rows {
  const T* first;
  std::size_t stride;
  const T* operator[](std::size_t row) const { return first + row * stride; }
};

// The tails of a tile (see tile.hpp): `size` lanes and `depth` rows, all 0 at first. Once it is
// filled, any number of threads may call its const functions.
class TailTable {
 public:
  TailTable(std::size_t size, std::size_t depth, Symbol largest);

  std::size_t size() const { return size_; }
  std::size_t depth() const { return depth_; }
  LaneWidth width() const { return width_; }

  Symbol get(std::size_t row, std::size_t lane) const;
  // T must hold the largest symbol. A wider copy is made when it is first wanted.
  template <class T>
  Rows<T> rows() const {
    constexpr auto kWidth = static_cast<LaneWidth>(sizeof(T));
    return {(kWidth == width_ ? cells_ : widened(kWidth)).template as<T>(), stride_};
  }

  // What a reader works out once for all the tiles of this table, such as the tails' text. It is
  // known by the type that make() returns, and by a key if it depends on more than the table.
  template <class Make, class Key = int>
  const auto& derived(Make make, const Key& key = {}) const {
    return derived_.get(key, std::move(make));
  }
  template <class Value>
  bool has_derived() const {
    return derived_.find<Value>(int{}) != nullptr;
  }

  // Writes `symbol` into `count` lanes of a row.
  void fill(std::size_t row, std::size_t lane, std::size_t count, Symbol symbol);
  // T must be as wide as width().
  template <class T>
  T* row_to_fill(std::size_t row) {
    return cells_.as<T>() + row * stride_;
  }
  // Call this after changing a table that has been read.
  void refresh();
  // Replaces the first lanes with these tails, and refreshes.
  void assign(const ObjectList& tails);

  // For the cache.
  std::size_t bytes() const { return cells_.bytes(); }
  void charge_to(OnceMap::ByteCount* total) {
    wider_.charge_to(total);
    derived_.charge_to(total);
  }

 private:
  std::size_t cell_count() const { return depth_ * stride_ + kLaneStride; }
  const LaneMemory& widened(LaneWidth width) const;
  void copy_cells(LaneWidth width, LaneMemory& wide) const;

  std::size_t size_;
  std::size_t depth_;
  std::size_t stride_;
  LaneWidth width_;
  LaneMemory cells_;
  OnceMap wider_;  // copies of the cells, by the bytes of a lane
  OnceMap derived_;
};

}  // namespace rankwise::detail
