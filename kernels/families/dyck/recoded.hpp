#pragma once

// Tiles for the orders of Dyck words that are simple in another code than their levels.

#include "kernels/families/dyck/reflected.hpp"
#include "kernels/methods/recoding/recoded_tiles.hpp"
#include "kernels/tiles/dispatched.hpp"

namespace rankwise::detail::dyck {

// For Order::tiles. Without `to_levels`, the code is the levels after all.
TileMaker level_tiles(Symbol n, TileMaker own_tiles, Recode to_levels = nullptr);

// The level sequences of a reflected order, as `own_tiles`.
TileMaker reflected_tiles(Sweep sweep, Symbol n);

extern Dispatched<void(const Tile&, TailTable&, std::size_t)> words_of_levels;

}  // namespace rankwise::detail::dyck
