#pragma once

#include <cstdint>

#include "kernels/tiles/column.hpp"

namespace rankwise::detail {

inline constexpr std::size_t kBlockLanes = kWidestVector;

// A byte for each object of a block.
struct alignas(kBlockLanes) BlockRow {
  std::uint8_t lanes[kBlockLanes];
};

}  // namespace rankwise::detail
