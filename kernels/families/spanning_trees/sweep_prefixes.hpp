#pragma once

// The sweep order as a tree of prefixes. A path is a tree's digits, up to its last 1.

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "kernels/families/spanning_trees/sweep.hpp"

namespace rankwise::detail::spanning_trees {

// `order` has its ranks.
Prefixes sweep_prefixes(const std::shared_ptr<const Sweep>& sweep, const Order& order);

// These bounds are exact.
BoundsFunction weight_on_digits(const Sweep& sweep, const std::vector<std::int64_t>& weights);
// These need a graph that has trees, and two vertices or more.
BoundsFunction leaves_on_digits(const std::shared_ptr<const Sweep>& sweep);
BoundsFunction max_degree_on_digits(const std::shared_ptr<const Sweep>& sweep);
BoundsFunction diameter_on_digits(const std::shared_ptr<const Sweep>& sweep);

}  // namespace rankwise::detail::spanning_trees
