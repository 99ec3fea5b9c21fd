#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

namespace rankwise::detail {

// A proven range of values, both ends included.
struct Bounds {
  std::int64_t least = 0;
  std::int64_t most = 0;

  static constexpr Bounds any() {
    return {std::numeric_limits<std::int64_t>::min(), std::numeric_limits<std::int64_t>::max()};
  }
  constexpr std::uint64_t spread() const {
    return static_cast<std::uint64_t>(most) - static_cast<std::uint64_t>(least);
  }
  constexpr bool contains(std::int64_t value) const { return least <= value && value <= most; }
  constexpr Bounds hull(Bounds other) const {
    return {std::min(least, other.least), std::max(most, other.most)};
  }
  bool operator==(const Bounds&) const = default;
};

}  // namespace rankwise::detail
