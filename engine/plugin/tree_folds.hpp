#pragma once

#include <vector>

#include "engine/plugin/context.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {

// The statistics of a plugin's folds over trees.
std::vector<Statistic> tree_fold_statistics(const PluginContext& plugin, const Family& family);

}  // namespace rankwise::detail
