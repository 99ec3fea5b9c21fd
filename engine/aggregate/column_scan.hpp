#pragma once

#include <cstdint>
#include <vector>

#include "kernels/tiles/column.hpp"
#include "kernels/tiles/dispatched.hpp"
#include "kernels/tiles/selection.hpp"
#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail {

// The least and greatest chosen value. The selection must not be empty.
extern Dispatched<Bounds(const Column& column, const Selection& lanes)> range_of;

// Replaces `out` with the chosen lanes, ascending.
extern Dispatched<void(const Selection& lanes, std::vector<Lane>& out)> chosen_lanes;

}  // namespace rankwise::detail
