#include "kernels/tiles/tile.hpp"

#include <algorithm>

namespace rankwise::detail {
namespace {

std::size_t copy_index(LaneWidth width) { return static_cast<std::size_t>(width) / 2; }

// An odd number of cache lines, so that the rows of one lane fall into different cache sets.
std::size_t stride_for(std::size_t size) { return round_up(size, kWidestVector) | kWidestVector; }

}  // namespace

TailTable::TailTable(std::size_t size, std::size_t depth, Symbol largest)
    : size_(size), depth_(depth), stride_(stride_for(size)), width_(width_for(largest)) {
  copies_[copy_index(width_)] = LaneMemory(cells() * static_cast<std::size_t>(width_));
}

std::size_t TailTable::bytes() const {
  std::size_t sum = decoded_.numbers.bytes() + (decoded_.rows ? decoded_.rows->bytes() : 0);
  for (const LaneMemory& copy : copies_) sum += copy.bytes();
  for (const auto& [layout, text] : decoded_.texts) sum += text.bytes();
  return sum;
}

Symbol TailTable::get(std::size_t row, std::size_t lane) const {
  return with_lane_type(width_, [&]<class T>(T) {
    return static_cast<Symbol>(copies_[copy_index(width_)].as<T>()[row * stride_ + lane]);
  });
}

void TailTable::fill(std::size_t row, std::size_t lane, std::size_t count, Symbol symbol) {
  with_lane_type(width_, [&]<class T>(T) {
    std::fill_n(copies_[copy_index(width_)].as<T>() + row * stride_ + lane, count,
                static_cast<T>(symbol));
  });
}

void TailTable::assign(const ObjectList& tails) {
  with_lane_type(width_, [&]<class T>(T) {
    T* const cells = copies_[copy_index(width_)].as<T>();
    const std::size_t stride = stride_;
    for (std::size_t lane = 0; lane < tails.size(); ++lane) {
      T* cell = cells + lane;
      for (const Symbol symbol : tails[lane]) {
        *cell = static_cast<T>(symbol);
        cell += stride;
      }
    }
  });
  for (const LaneWidth wider : {LaneWidth::two, LaneWidth::four}) {
    if (wider > width_ && copies_[copy_index(wider)].bytes() != 0) widen(wider);
  }
  decoded_.numbers.clear();
  decoded_.texts.clear();
  decoded_.rows.reset();
}

void TailTable::widen(LaneWidth width) const {
  LaneMemory& wide = copies_[copy_index(width)];
  if (wide.bytes() == 0) wide = LaneMemory(cells() * static_cast<std::size_t>(width));
  with_lane_type(width_, [&]<class From>(From) {
    with_lane_type(width, [&]<class To>(To) {
      std::copy_n(copies_[copy_index(width_)].as<From>(), cells(), wide.as<To>());
    });
  });
}

}  // namespace rankwise::detail
