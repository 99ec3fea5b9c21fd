#pragma once

// For dynamic programs that add one vertex at a time, and remember only the frontier: the added
// vertices that still lack a neighbour. Each holds a numbered slot while it is there.

#include <cstdint>
#include <optional>
#include <vector>

#include "kernels/structures/graphs/graph.hpp"

namespace rankwise::detail::graphs {

// Each vertex's other neighbours, once each and ascending, whatever the directions.
using NeighbourSets = std::vector<Object>;
NeighbourSets neighbour_sets(const Graph& graph);

struct FrontierSweep {
  static constexpr std::size_t kMostSlots = 120;
  struct Arrival {
    Symbol vertex;
    std::uint8_t slot;
    std::vector<std::uint8_t> neighbours;  // the slots of those that came earlier
    std::vector<std::uint8_t> leaving;     // the slots that are free afterwards, perhaps its own
  };

  std::size_t slots = 0;
  std::vector<Arrival> arrivals;
};

// Nothing if it is too wide.
std::optional<FrontierSweep> sweep_by_number(const NeighbourSets& neighbours);
// In the vertices' own order or a greedy one, whichever is narrower; nothing if both are too wide.
std::optional<FrontierSweep> narrow_sweep(const NeighbourSets& neighbours);

// Whether a family can afford to sweep the graph as it is made, in case a job should merge.
inline bool is_quick_to_sweep(const Graph& graph) {
  return graph.vertices + std::ssize(graph.edges) < 1 << 15;
}

}  // namespace rankwise::detail::graphs
