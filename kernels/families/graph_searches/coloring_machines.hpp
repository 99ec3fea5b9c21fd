#pragma once

#include "kernels/families/graph_searches/graph_searches.hpp"

namespace rankwise::detail::graph_searches {

// The machines that suit the graph, for its family of colorings, and the statistics' folds.
void add_coloring_machines(Family& family, const Graph& graph, Symbol colors);

}  // namespace rankwise::detail::graph_searches
