#pragma once

#include <memory>

#include "engine/prune/lane_plan.hpp"
#include "engine/prune/prefix_search.hpp"

namespace rankwise::detail {

// The tree serves only to turn paths into positions and back.
std::unique_ptr<PrefixSearch> search_in_lanes(const Family& family,
                                              std::unique_ptr<PrefixTree> tree, LanePlan plan,
                                              bool all_match);

}  // namespace rankwise::detail
