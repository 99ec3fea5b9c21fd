#pragma once

#include <memory>

#include "kernels/model/family.hpp"

namespace rankwise::detail::subspaces {

// The same tiles with a decoder, for a code whose tails decide places scattered through objects of
// one length. Which places, and their numbers, must depend on the tail table alone.
std::unique_ptr<TileStream> with_patching_decoder(std::unique_ptr<TileStream> tiles,
                                                  const Coding& coding);

// For one of those tiles: the places at which the objects of its table differ, ascending.
ObjectView patched_places(const Tile& tile);

}  // namespace rankwise::detail::subspaces
