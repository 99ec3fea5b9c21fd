#pragma once

// Reads tails through a tile's alphabet, with vector shuffles.

#include "kernels/tiles/dispatched.hpp"
#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail {

// The column must be wide enough for the code, and at most 4 bytes wide.
extern Dispatched<void(const Tile& tile, std::size_t row, Column& column)>
    copy_row_through_alphabet;

// Appends head + tail for each lane. `tails` holds the tile's table, a lane at a time.
extern Dispatched<void(ObjectView head, const ObjectList& tails, const Tile& tile, LaneList lanes,
                       ObjectList& objects)>
    unpack_through_alphabet;

}  // namespace rankwise::detail
