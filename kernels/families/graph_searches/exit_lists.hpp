#pragma once

#include <span>
#include <vector>

#include "kernels/structures/graphs/graph.hpp"

namespace rankwise::detail::graph_searches {

using graphs::Graph;

struct Exit {
  Symbol to;
  Symbol edge;
};

// The ways out of vertex v are exits[first[v]] to exits[first[v + 1] - 1], by edge number. A loop
// comes once.
struct ExitLists {
  explicit ExitLists(const Graph& graph);
  std::span<const Exit> of(Symbol vertex) const {
    return {exits.data() + first[vertex], exits.data() + first[vertex + 1]};
  }

  Object first;
  std::vector<Exit> exits;
};

// With no directions, loops or parallel edges, and numbered so that each vertex's exits ascend.
Graph underlying_graph(const Graph& graph);

}  // namespace rankwise::detail::graph_searches
