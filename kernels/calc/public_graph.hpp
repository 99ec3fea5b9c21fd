#pragma once

// Between the library's graph and the kernels' own.

#include <rankwise/graphs.hpp>

#include "kernels/structures/graphs/graph.hpp"

namespace rankwise::detail::graphs {

rankwise::calc::Graph to_public(Graph graph);

// A caller fills the fields, so each tool checks them first. These throw rankwise::Error.
void require_sound(const rankwise::calc::Graph& graph);
void require_vertex(const rankwise::calc::Graph& graph, Symbol vertex);

}  // namespace rankwise::detail::graphs
