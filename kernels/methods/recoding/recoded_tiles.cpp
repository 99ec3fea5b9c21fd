#include "kernels/methods/recoding/recoded_tiles.hpp"

#include <algorithm>
#include <utility>

#include "kernels/tiles/reframing.hpp"

namespace rankwise::detail {
namespace {

class RecodedTiles final : public TileStream, private Reframing {
 public:
  RecodedTiles(const Coding& coding, const RecodedOrder& order)
      : own_tiles_(order.own_tiles()),
        to_code_(order.to_code),
        to_numbers_(order.to_numbers),
        code_(to_code_ != nullptr ? kLanes + kWidestVector : 0, coding.length, coding.largest),
        numbers_(kLanes + kWidestVector, order.numbers.length, order.numbers.largest),
        numbers_coding_(order.numbers) {}

  void seek(const BigInt& position) override { own_tiles_->seek(position); }

  Tile next(std::size_t most) override {
    most = std::min(most, kLanes);
    tile_ = to_code_ != nullptr ? translated(most) : own_tiles_->next(most);
    has_numbers_ = false;
    if (to_numbers_ != nullptr) tile_.decoder = this;
    return tile_;
  }

 private:
  // All the rows of a tile are written for each, so they should stay in the first caches.
  static constexpr std::size_t kLanes = 1024;

  // Small tiles are joined.
  Tile translated(std::size_t most) {
    std::size_t size = 0;
    while (2 * size < most) {
      const Tile own = own_tiles_->next(most - size);
      if (own.size == 0) break;
      to_code_(own, code_, size);
      size += own.size;
    }
    // Some readers decode a whole table, so no lane may hold a spoilt code.
    for (std::size_t row = 0; row < code_.depth(); ++row) code_.fill(row, size, kWidestVector, 0);
    code_.refresh();
    return {.size = size, .tails = &code_};
  }

  const TailTable& numbers() {
    if (!std::exchange(has_numbers_, true)) {
      to_numbers_(tile_, numbers_, 0);
      numbers_.refresh();
    }
    return numbers_;
  }

  ObjectView object(std::size_t table_lane) override {
    const Rows<std::uint8_t> rows = numbers().rows<std::uint8_t>();
    object_.resize(numbers_.depth());
    for (std::size_t row = 0; row < object_.size(); ++row)
      object_[row] = rows[row][table_lane - tile_.first];
    return object_;
  }

  TileReader& framed(const Tile& part) override {
    reader_.open({.size = part.size, .tails = &numbers(), .first = part.first - tile_.first});
    return reader_;
  }

  std::unique_ptr<TileStream> own_tiles_;
  Recode to_code_;
  Recode to_numbers_;
  TailTable code_;
  Tile tile_;

  TailTable numbers_;
  bool has_numbers_ = false;
  Coding numbers_coding_;
  TileReader reader_{numbers_coding_};
  Object object_;
};

}  // namespace

TileMaker recoded_tiles(const Coding& coding, RecodedOrder order) {
  if (coding.length == 0 || coding.length >= kDeepestTail) return {};
  return
      [coding, order = std::move(order)] { return std::make_unique<RecodedTiles>(coding, order); };
}

}  // namespace rankwise::detail
