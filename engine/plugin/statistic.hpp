#pragma once

#include <rankwise/detail/plugin_layout.hpp>

#include "engine/plugin/context.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {

inline plugin::detail::Gives kind_of_entry(const plugin::detail::Entry& entry,
                                           const PluginContext& context) {
  return context.version >= 3 ? entry.gives : plugin::detail::Gives::integer;
}

// Refuses bounds that hold nothing, and lanes too narrow for the family's numbers.
Statistic plugin_statistic(const plugin::detail::Entry& entry, const PluginContext& context,
                           const Family& family);

}  // namespace rankwise::detail
