#pragma once

#include <functional>
#include <memory>

#include "kernels/families/graph_searches/lightest_edges.hpp"
#include "kernels/model/prefix_tree.hpp"

namespace rankwise::detail::graph_searches {

// On the weight of the Hamilton cycles that begin with a path, among three vertices or more.
std::function<BoundsFunction()> tour_bounds(const std::shared_ptr<const LightestEdges>& edges);

}  // namespace rankwise::detail::graph_searches
