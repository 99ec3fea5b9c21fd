#pragma once

// A checksum adds up a hash of each object, so their order does not matter. The hash is a bijective
// mix of the sum of its numbers times odd weights, modulo 2^32. So one wrong number always changes
// it; and since the mix is not linear, two objects that trade a number do not cancel.

#include <cstdint>

#include "kernels/tiles/dispatched.hpp"
#include "kernels/tiles/tile.hpp"

namespace rankwise::detail {

// Of the first `size` objects, which are at most a tile's.
extern Dispatched<std::uint64_t(const ObjectList& objects, std::size_t size)> checksum_of_objects;

// Of the codes in a tile that has a head and tails, and no alphabet.
extern Dispatched<std::uint64_t(const Tile& tile)> checksum_of_codes;

}  // namespace rankwise::detail
