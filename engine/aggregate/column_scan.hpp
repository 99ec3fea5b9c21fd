#pragma once

#include <cstdint>
#include <vector>

#include "kernels/tiles/column.hpp"
#include "kernels/tiles/selection.hpp"
#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail {

// The least and greatest chosen value. The selection must not be empty.
Bounds range_of(const Column& column, const Selection& lanes);

// Replaces `out` with the chosen lanes, ascending.
void chosen_lanes(const Selection& lanes, std::vector<Lane>& out);

}  // namespace rankwise::detail
