#pragma once

#include <cstddef>
#include <cstdint>

namespace rankwise::detail {

// Some of a tile's lanes. It does not own its flags.
struct Selection {
  std::size_t size = 0;   // lanes in the tile
  std::size_t count = 0;  // lanes chosen
  // 1 or 0 for each lane, aligned like a Column, and 0 from `size` to the end of its stride.
  // May be null when every lane is chosen.
  const std::uint8_t* flags = nullptr;

  static Selection everything(std::size_t size) { return {.size = size, .count = size}; }
  bool is_everything() const { return count == size; }
  bool has(std::size_t lane) const { return is_everything() || flags[lane] != 0; }
};

}  // namespace rankwise::detail
