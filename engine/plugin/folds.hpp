#pragma once

#include <rankwise/detail/state_layout.hpp>

#include "engine/plugin/context.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {

// It prunes and merges as far as its hints allow.
Statistic fold_statistic(const plugin::detail::FoldEntry& entry, const PluginContext& context,
                         const Family& family);

// Along a machine whose symbols are the numbers. It throws CannotMerge if the user's code fails, or
// gives a result outside these bounds.
FoldMaker appending_fold(const plugin::detail::FoldEntry& entry, const PluginContext& context,
                         Bounds bounds);

}  // namespace rankwise::detail
