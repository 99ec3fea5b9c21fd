#pragma once

#include <memory>

#include "engine/plugin/family_states.hpp"
#include "kernels/methods/backtrack/subtree_tiles.hpp"

namespace rankwise::detail {

// Tiles from the search that was compiled with a plugin's family.
std::unique_ptr<backtrack::SubtreeTiles> compiled_tiles(std::shared_ptr<const FamilyCode> code);

}  // namespace rankwise::detail
