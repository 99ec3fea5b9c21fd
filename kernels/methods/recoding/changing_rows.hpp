#pragma once

// Tiles from a successor that reports what it changes. A row is written only when its symbol
// changes, for all the lanes that had the old one, so a step costs no more as objects grow.

#include <algorithm>
#include <array>
#include <cstring>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <utility>

#include "kernels/tiles/tile.hpp"

namespace rankwise::detail {

// At most kDeepestTail rows, all 0 at first.
template <class T>
class ChangingRows {
 public:
  // A step starts within the first so many lanes, and adds at most kLongestStep.
  static constexpr std::size_t kUsualLanes = 960;
  static constexpr std::size_t kLongestStep = kDeepestTail * (kDeepestTail + 3) / 2;

  explicit ChangingRows(std::size_t depth)
      : table_(kUsualLanes + kLongestStep + kBlock, depth,
               std::numeric_limits<std::make_signed_t<T>>::max()),
        cells_(table_.row_to_fill<T>(0)),
        stride_(table_.rows<T>().stride) {}

  // For the next object, and those after it.
  void set(std::size_t row, Symbol symbol) {
    write_out(row);
    symbols_[row] = static_cast<T>(symbol);
  }
  void update(std::size_t row, Symbol symbol) {
    if (symbols_[row] != static_cast<T>(symbol)) set(row, symbol);
  }
  // Each of the next `count` objects has `slope` more than the one before.
  void set_ramp(std::size_t row, Symbol first, Symbol slope, std::size_t count) {
    T* const out = cells_ + row * stride_ + lanes_;
    since_[row] = lanes_ + count;
    T block[kBlock];
    for (std::size_t i = 0; i < kBlock; ++i) block[i] = static_cast<T>(first + slope * i);
    for (std::size_t done = 0; done < count; done += kBlock) {
      std::memcpy(out + done, block, sizeof block);
      for (T& symbol : block) symbol = static_cast<T>(symbol + slope * kBlock);
    }
  }

  void add_objects(std::size_t count) { lanes_ += count; }
  // Adds objects that differ only in their last rows, which are lanes of this table from `first`
  // on.
  void add_objects(const TailTable& tails, std::size_t first) {
    const Rows<T> from = tails.rows<T>();
    const std::size_t count = tails.size() - first;
    const std::size_t start = std::exchange(lanes_, lanes_ + count);
    for (std::size_t i = tails.depth(), row = table_.depth(); i-- > 0;) {
      since_[--row] = start + count;
      T* const out = cells_ + row * stride_ + start;
      for (std::size_t done = 0; done < count; done += kBlock)
        std::memcpy(out + done, from[i] + first + done, kBlock * sizeof(T));
    }
  }

  std::size_t lanes() const { return lanes_; }
  const TailTable& table() const { return table_; }
  void restart() {
    lanes_ = 0;
    since_.fill(0);
  }
  // The lanes after the last are left as zeros, or as whole earlier objects.
  void finish() {
    for (std::size_t row = 0; row < table_.depth(); ++row) {
      write_out(row);
      table_.fill(row, lanes_, kBlock, 0);
    }
    table_.refresh();
  }

 private:
  static constexpr std::size_t kBlock = 32 / sizeof(T);  // lanes that are written at a time

  [[gnu::always_inline]] void write_out(std::size_t row) {
    const T symbol = symbols_[row];
    T* const end = cells_ + row * stride_ + lanes_;
    T* out = cells_ + row * stride_ + std::exchange(since_[row], lanes_);
    do {
      std::fill_n(out, kBlock, symbol);
      out += kBlock;
    } while (out < end);
  }

  TailTable table_;
  T* cells_;
  std::size_t stride_;
  std::size_t lanes_ = 0;
  std::array<T, kDeepestTail> symbols_ = {};
  std::array<std::size_t, kDeepestTail> since_ = {};
};

using ChangingBytes = ChangingRows<std::uint8_t>;

// A Walk has begin(rows), which sets the rows of its first object, and step(rows), which adds one
// or more objects and sets what changes after them. That returns false at the end of the order.
template <class Walk, class T>
class ChangeTiles final : public TileStream {
 public:
  ChangeTiles(std::size_t depth, std::function<Walk(const BigInt&)> walk_at)
      : walk_at_(std::move(walk_at)), rows_(depth) {}

  void seek(const BigInt& position) override {
    rows_.restart();
    lane_ = 0;
    walk_.emplace(walk_at_(position)).begin(rows_);
  }

  Tile next(std::size_t most) override {
    if (lane_ == rows_.lanes() && walk_) {
      rows_.restart();
      lane_ = 0;
      if (!fill(*walk_, std::min(most, ChangingRows<T>::kUsualLanes))) walk_.reset();
      rows_.finish();
    }
    const std::size_t size = std::min(most, rows_.lanes() - lane_);
    lane_ += size;
    return {.size = size, .tails = &rows_.table(), .first = lane_ - size};
  }

 private:
  bool fill(Walk& walk, std::size_t lanes) {
    while (rows_.lanes() < lanes) {
      if (!walk.step(rows_)) return false;
    }
    return true;
  }

  std::function<Walk(const BigInt&)> walk_at_;
  std::optional<Walk> walk_;
  ChangingRows<T> rows_;
  std::size_t lane_ = 0;
};

template <class T = std::uint8_t, class WalkAt>
auto change_tiles(std::size_t depth, const WalkAt& walk_at) {
  using Walk = std::invoke_result_t<WalkAt, const BigInt&>;
  return [=] { return std::make_unique<ChangeTiles<Walk, T>>(depth, walk_at); };
}

}  // namespace rankwise::detail
