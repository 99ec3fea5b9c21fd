#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "kernels/base/bounds.hpp"

namespace rankwise::detail {

// The most objects in a tile: 7! fits, and a few byte columns still share the L1 cache.
inline constexpr std::size_t kTileLanes = 5120;
// Vector loops run in whole strides, so they touch up to this many lanes past the last object.
inline constexpr std::size_t kLaneStride = 512;
inline constexpr std::size_t kWidestVector = 64;
static_assert(kTileLanes % kLaneStride == 0);

using Lane = std::uint16_t;
using LaneList = std::span<const Lane>;

constexpr std::size_t round_up(std::size_t size, std::size_t step) {
  return (size + step - 1) / step * step;
}

enum class LaneWidth : std::uint8_t { one = 1, two = 2, four = 4, eight = 8 };

constexpr LaneWidth width_for(std::uint64_t largest) {
  if (largest <= 0xFF) return LaneWidth::one;
  if (largest <= 0xFFFF) return LaneWidth::two;
  return largest <= 0xFFFF'FFFF ? LaneWidth::four : LaneWidth::eight;
}

// Calls visit(T{}) with the unsigned type of that width.
template <class Visit>
decltype(auto) with_lane_type(LaneWidth width, Visit&& visit) {
  switch (width) {
    case LaneWidth::one: return visit(std::uint8_t{});
    case LaneWidth::two: return visit(std::uint16_t{});
    case LaneWidth::four: return visit(std::uint32_t{});
    default: return visit(std::uint64_t{});
  }
}

// Zeroed memory aligned for any vector.
class LaneMemory {
 public:
  LaneMemory() = default;
  explicit LaneMemory(std::size_t bytes) : blocks_((bytes + kWidestVector - 1) / kWidestVector) {}

  std::size_t bytes() const { return blocks_.size() * kWidestVector; }
  template <class T>
  T* as() {
    return reinterpret_cast<T*>(blocks_.data());
  }
  template <class T>
  const T* as() const {
    return reinterpret_cast<const T*>(blocks_.data());
  }

 private:
  struct alignas(kWidestVector) Block {
    std::byte bytes[kWidestVector];
  };
  std::vector<Block> blocks_;
};

// One value for each object of a tile. A lane keeps only the value's low bytes, and the bounds
// tell which value that is. So lanes are as narrow as the spread, whatever the sign or size of the
// values, and sums and products need no offsets. Lanes past the tile's end are scratch.
class Column {
 public:
  explicit Column(Bounds bounds, LaneWidth least_width = LaneWidth::one)
      : bounds_(bounds),
        width_(std::max(least_width, width_for(bounds.spread()))),
        memory_(kTileLanes * static_cast<std::size_t>(width_)) {}

  Bounds bounds() const { return bounds_; }
  LaneWidth width() const { return width_; }
  template <class T>
  T* lanes() {
    return memory_.as<T>();
  }
  template <class T>
  const T* lanes() const {
    return memory_.as<T>();
  }

  template <class T>
  static std::int64_t value_of(T lane, std::int64_t least) {
    const auto base = static_cast<std::uint64_t>(least);
    return static_cast<std::int64_t>(base + static_cast<T>(lane - base));
  }

  std::int64_t get(std::size_t lane) const {
    return with_lane_type(width_,
                          [&]<class T>(T) { return value_of(lanes<T>()[lane], bounds_.least); });
  }
  void set(std::size_t lane, std::int64_t value) {
    with_lane_type(width_, [&]<class T>(T) { lanes<T>()[lane] = static_cast<T>(value); });
  }
  void fill(std::size_t count, std::int64_t value) {
    with_lane_type(width_,
                   [&]<class T>(T) { std::fill_n(lanes<T>(), count, static_cast<T>(value)); });
  }

 private:
  Bounds bounds_;
  LaneWidth width_;
  LaneMemory memory_;
};

}  // namespace rankwise::detail
