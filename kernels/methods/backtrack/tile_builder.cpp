#include "kernels/methods/backtrack/tile_builder.hpp"

#include <algorithm>
#include <utility>

#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail::backtrack {

void TileBuilder::add_block(ObjectView prefix, std::size_t width, const std::uint8_t* cells) {
  const std::size_t left = length_ - prefix.size();
  std::uint8_t* const to = row(0) + lanes_;
  for (std::size_t i = 0; i < left; ++i) copy_in_blocks(cells + i * width, width, to + i * kStride);
  add_lanes(prefix, width);
}

void TileBuilder::copy_block(std::size_t left, std::size_t width, std::uint8_t* cells) {
  const std::uint8_t* const from = row(0) + lanes_ - width;
  for (std::size_t i = 0; i < left; ++i)
    copy_in_blocks(from + i * kStride, width, cells + i * width);
}

Tile TileBuilder::take(ObjectView prefix) {
  for (std::size_t left = length_ - prefix.size(); left < depth_; ++left) {
    fill_row(left, prefix[length_ - 1 - left]);
  }
  table_.emplace(lanes_, depth_, kLargestSymbol);
  for (std::size_t i = 0; i < depth_; ++i) {
    std::copy_n(row(depth_ - 1 - i), lanes_, table_->row_to_fill<std::uint8_t>(i));
  }
  earlier_objects_ += lanes_;
  return {.size = std::exchange(lanes_, 0),
          .head = ObjectView(head_).first(length_ - depth_),
          .tails = &*table_};
}

}  // namespace rankwise::detail::backtrack
