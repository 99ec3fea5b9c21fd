#pragma once

#include <rankwise/detail/plugin_layout.hpp>

#include "engine/plugin/context.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {

// Refuses bounds that hold nothing, and lanes too narrow for the family's numbers.
Statistic plugin_statistic(const plugin::detail::Entry& entry, int version,
                           const PluginContext& context, const Family& family);

}  // namespace rankwise::detail
