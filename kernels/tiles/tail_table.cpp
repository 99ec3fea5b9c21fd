#include "kernels/tiles/tail_table.hpp"

#include <algorithm>

#include "kernels/base/assertion.hpp"

namespace rankwise::detail {
namespace {

// An odd number of cache lines, so that the rows of one lane fall into different cache sets.
std::size_t stride_for(std::size_t size) { return round_up(size, kWidestVector) | kWidestVector; }

std::size_t bytes_in(LaneWidth width) { return static_cast<std::size_t>(width); }

}  // namespace

TailTable::TailTable(std::size_t size, std::size_t depth, Symbol largest)
    : size_(size),
      depth_(depth),
      stride_(stride_for(size)),
      width_(width_for(largest)),
      cells_(cell_count() * bytes_in(width_)) {}

Symbol TailTable::get(std::size_t row, std::size_t lane) const {
  return with_lane_type(width_, [&]<class T>(T) {
    return static_cast<Symbol>(cells_.as<T>()[row * stride_ + lane]);
  });
}

void TailTable::fill(std::size_t row, std::size_t lane, std::size_t count, Symbol symbol) {
  with_lane_type(width_, [&]<class T>(T) {
    std::fill_n(row_to_fill<T>(row) + lane, count, static_cast<T>(symbol));
  });
}

void TailTable::assign(const ObjectList& tails) {
  RANKWISE_ASSERT(tails.size() <= size_);
  with_lane_type(width_, [&]<class T>(T) {
    T* const cells = cells_.as<T>();
    const std::size_t stride = stride_;
    for (std::size_t lane = 0; lane < tails.size(); ++lane) {
      T* cell = cells + lane;
      for (const Symbol symbol : tails[lane]) {
        *cell = static_cast<T>(symbol);
        cell += stride;
      }
    }
  });
  refresh();
}

void TailTable::refresh() {
  for (const LaneWidth width : {LaneWidth::two, LaneWidth::four}) {
    if (auto* wide = wider_.find_to_change<LaneMemory>(bytes_in(width))) copy_cells(width, *wide);
  }
  derived_.clear();
}

const LaneMemory& TailTable::widened(LaneWidth width) const {
  return wider_.get(bytes_in(width), [this, width] {
    RANKWISE_ASSERT(width_ < width && width <= LaneWidth::four);
    LaneMemory wide(cell_count() * bytes_in(width));
    copy_cells(width, wide);
    return wide;
  });
}

void TailTable::copy_cells(LaneWidth width, LaneMemory& wide) const {
  with_lane_type(width_, [&]<class From>(From) {
    with_lane_type(
        width, [&]<class To>(To) { std::copy_n(cells_.as<From>(), cell_count(), wide.as<To>()); });
  });
}

}  // namespace rankwise::detail
