#pragma once

#include <rankwise/detail/state_layout.hpp>

#include "engine/merge/allowance.hpp"
#include "engine/plugin/context.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {

// Its name and parameters, without `make`.
FamilyType plugin_family_type(const plugin::detail::FamilyEntry& entry, const std::string& file);

// `plainly` takes its children one by one, and never merges them.
Family plugin_family(const plugin::detail::FamilyEntry& entry, const PluginContext& context,
                     const Allowance& allowance, bool plainly);

}  // namespace rankwise::detail
