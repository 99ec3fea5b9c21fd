#pragma once

#include <memory>

#include "kernels/families/graph_searches/lightest_edges.hpp"

namespace rankwise::detail::graph_searches {

// The machines that suit the graph, for its family of Hamilton cycles, and the folds of `weight`.
void add_tour_machines(Family& family, const Graph& graph,
                       const std::shared_ptr<const LightestEdges>& edges);

}  // namespace rankwise::detail::graph_searches
