#pragma once

#include <cstdint>
#include <vector>

#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail {

// Adds up a hash of each object, so their order does not matter. The hash is a bijective mix of the
// sum of its numbers times odd weights, modulo 2^32. So one wrong number always changes it; and
// since the mix is not linear, two objects that trade a number do not cancel.
class Checksum {
 public:
  explicit Checksum(const Family& family) : reader_(family), sums_(kTileLanes) {}

  // Of the objects as `list` would print them.
  std::uint64_t of_objects(const Tile& tile);
  // Of their codes, straight from the rows of a tile without an alphabet.
  std::uint64_t of_codes(const Tile& tile);

 private:
  const std::uint32_t* weights(std::size_t length);

  TileReader reader_;
  ObjectList unpacked_;
  std::vector<std::uint32_t> weights_;
  std::vector<std::uint32_t> sums_;
};

}  // namespace rankwise::detail
