#pragma once

#include <rankwise/detail/state_layout.hpp>

#include "engine/plugin/context.hpp"
#include "kernels/model/statistic.hpp"

namespace rankwise::detail {

// Folds the head of a tile once, and its tails along their trie. `by_objects` takes the tiles that
// have no table, or are not wanted whole, and those on which anything goes wrong.
BatchFunction fold_along_tails(const plugin::detail::FoldEntry& entry, const PluginContext& context,
                               Bounds bounds, BatchFunction by_objects);

}  // namespace rankwise::detail
