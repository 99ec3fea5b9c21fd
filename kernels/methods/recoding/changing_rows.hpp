#pragma once

// Tiles from a successor that reports what it changes. A row is written only when its symbol
// changes, for all the lanes that had the old one, so a step costs no more as objects grow.

#include <algorithm>
#include <array>
#include <cstring>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include "kernels/tiles/tile.hpp"

namespace rankwise::detail {

// At most kDeepestTail rows of bytes, all 0 at first.
class ChangingRows {
 public:
  // A step starts within the first so many lanes, and adds at most kLongestStep.
  static constexpr std::size_t kUsualLanes = 960;
  static constexpr std::size_t kLongestStep = kDeepestTail * (kDeepestTail + 3) / 2;

  explicit ChangingRows(std::size_t depth)
      : table_(kUsualLanes + kLongestStep + kBlock, depth, UINT8_MAX),
        cells_(table_.row_to_fill<std::uint8_t>(0)),
        stride_(table_.rows<std::uint8_t>().stride) {}

  // For the next object, and those after it.
  void set(std::size_t row, Symbol symbol) {
    write_out(row);
    symbols_[row] = static_cast<std::uint8_t>(symbol);
  }
  void add_object() { ++lanes_; }
  // Adds objects that differ only in their last rows, which are lanes of this table from `first`
  // on.
  void add_objects(const TailTable& tails, std::size_t first) {
    const Rows<std::uint8_t> from = tails.rows<std::uint8_t>();
    const std::size_t count = tails.size() - first;
    const std::size_t start = std::exchange(lanes_, lanes_ + count);
    for (std::size_t i = tails.depth(), row = table_.depth(); i-- > 0;) {
      since_[--row] = start + count;
      std::uint8_t* const out = cells_ + row * stride_ + start;
      for (std::size_t done = 0; done < count; done += kBlock)
        std::memcpy(out + done, from[i] + first + done, kBlock);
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
  static constexpr std::size_t kBlock = 32;  // bytes that are written at a time

  [[gnu::always_inline]] void write_out(std::size_t row) {
    const std::uint8_t symbol = symbols_[row];
    std::uint8_t* const end = cells_ + row * stride_ + lanes_;
    std::uint8_t* out = cells_ + row * stride_ + std::exchange(since_[row], lanes_);
    do {
      std::memset(out, symbol, kBlock);
      out += kBlock;
    } while (out < end);
  }

  TailTable table_;
  std::uint8_t* cells_;
  std::size_t stride_;
  std::size_t lanes_ = 0;
  std::array<std::uint8_t, kDeepestTail> symbols_ = {};
  std::array<std::size_t, kDeepestTail> since_ = {};
};

// A Walk has begin(rows), which sets the rows of its first object, and step(rows), which adds one
// or more objects and sets what changes after them. That returns false at the end of the order.
template <class Walk>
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
      if (!fill(*walk_, std::min(most, ChangingRows::kUsualLanes))) walk_.reset();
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
  ChangingRows rows_;
  std::size_t lane_ = 0;
};

template <class WalkAt>
auto change_tiles(std::size_t depth, WalkAt walk_at) {
  using Walk = std::invoke_result_t<WalkAt, const BigInt&>;
  return [=] { return std::make_unique<ChangeTiles<Walk>>(depth, walk_at); };
}

}  // namespace rankwise::detail
