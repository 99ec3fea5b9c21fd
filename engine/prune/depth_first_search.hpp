#pragma once

#include <memory>

#include "engine/prune/prefix_search.hpp"

namespace rankwise::detail {

// The search of one node at a time, which takes any tree and any Pruning. If `masks_decide`, the
// Sifter alone can tell a node's children.
std::unique_ptr<PrefixSearch> search_depth_first(const Program& program, const Order& order,
                                                 const Pruning& pruning,
                                                 const std::int64_t* worst_key, bool masks_decide);

}  // namespace rankwise::detail
