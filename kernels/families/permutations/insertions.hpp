#pragma once

// Permutations in lanes, from their paths in the order `recurrence`. Each is a Recode.

#include "kernels/tiles/dispatched.hpp"
#include "kernels/tiles/tile.hpp"

namespace rankwise::detail::permutations {

extern Dispatched<void(const Tile&, TailTable&, std::size_t)> insert_lanes_into_cycles;
extern Dispatched<void(const Tile&, TailTable&, std::size_t)> insert_lanes_into_runs;

}  // namespace rankwise::detail::permutations
