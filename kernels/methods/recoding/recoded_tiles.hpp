#pragma once

// Makes an order fast that is simple in a code of its own, but not in its family's. Binary trees by
// size are in lexicographic order of their subtrees' sizes, while the statistics read levels. So
// the tiles are made in the order's code, and vectors translate every lane.

#include <functional>
#include <memory>

#include "kernels/tiles/coding.hpp"
#include "kernels/tiles/tile.hpp"

namespace rankwise::detail {

// Writes a tile's objects in another code, from this lane of the table on. All symbols are bytes.
// It may spoil a vector's lanes after them. See recode-inl.hpp.
using Recode = void (*)(const Tile& from, TailTable& to, std::size_t lane);

using TileMaker = std::function<std::unique_ptr<TileStream>()>;

struct RecodedOrder {
  TileMaker own_tiles;
  Recode to_code = nullptr;  // none if those tiles are in the family's code, without a head
  // From the family's code, if that is not the object itself and all objects have one length.
  Recode to_numbers = nullptr;
  Coding numbers = {};  // their length and largest
};

// For Order::tiles. Empty if the code is too long for vectors.
TileMaker recoded_tiles(const Coding& coding, RecodedOrder order);

}  // namespace rankwise::detail
