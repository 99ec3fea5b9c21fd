#pragma once

#include <functional>
#include <memory>

#include "kernels/families/unlabeled_trees/branch_walk.hpp"
#include "kernels/tiles/tile.hpp"

namespace rankwise::detail::unlabeled {

using SizesAtRank = std::function<Object(const BigInt& rank)>;
SizesAtRank by_branch_sizes(Branching branching);

// Opens streams of tiles in by-branch order, which all share one set of tables.
std::function<std::unique_ptr<TileStream>()> branch_tiles(Branching branching,
                                                          SizesAtRank sizes_at);

}  // namespace rankwise::detail::unlabeled
