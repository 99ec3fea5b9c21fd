#pragma once

// A plugin's functions that return lists of numbers.

#include "engine/plugin/context.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {

ArrayStatistic plugin_array(const plugin::detail::Entry& entry, const PluginContext& context,
                            const Family& family);
Map plugin_map(const plugin::detail::Entry& entry, const PluginContext& context,
               const Family& family);

}  // namespace rankwise::detail
