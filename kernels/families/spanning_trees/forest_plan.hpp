#pragma once

// Spanning trees on a moving frontier. The core's edges are taken or left in some order, a few to a
// step. The frontier is the vertices with edges on both sides of that point, and the future depends
// only on how the forest so far partitions them. After the edges 01 and 02 of K4, taking both
// leaves the part {0, 1, 2}, and taking only the first leaves {0, 1} and {2}.

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <array>
#include "kernels/families/spanning_trees/sweep.hpp"

namespace rankwise::detail::spanning_trees {

// Gives each vertex a slot, from its first edge to its last.
struct EdgeSlots {
  static constexpr std::size_t kMostSlots = 120;
  struct End {
    Symbol vertex;
    Symbol later_edges;  // at this vertex
    std::uint8_t slot;
    bool is_new;

    // `parts` has the lowest slot of each slot's part. False if leaving would cut the part off.
    bool leave_if_done(std::span<std::uint8_t> parts) const;
  };

  // Nothing if there would be too many.
  static std::optional<EdgeSlots> of(Symbol vertices,
                                     const std::vector<graphs::Graph::Edge>& edges);

  std::size_t slots = 0;
  std::vector<std::array<End, 2>> ends;  // for each edge
};

// A symbol has a bit for each edge of its step, the first in the highest.
struct ForestPlan {
  std::shared_ptr<const Sweep> sweep;
  std::size_t edges_per_step;
  Object in_graph;  // for each edge in turn, its index in the graph
  EdgeSlots core;

  std::size_t steps() const { return (in_graph.size() + edges_per_step - 1) / edges_per_step; }
  std::size_t first_edge(std::size_t depth) const {
    return std::min(depth * edges_per_step, in_graph.size());
  }
  Symbol bit_of(std::size_t edge) const {
    return 1 << (edges_per_step - 1 - edge % edges_per_step);
  }
};
using SharedForestPlan = std::shared_ptr<const ForestPlan>;

// A state gives each slot the lowest slot of its part. A free slot is a part of its own.
std::unique_ptr<Machine> forest_machine(SharedForestPlan plan);

// Each is empty if the statistic has no fold on this graph.
FoldMaker forest_weight_fold(const SharedForestPlan& plan,
                             const std::vector<std::int64_t>& weights);
enum class DegreeStatistic : std::uint8_t { leaves, max_degree };
FoldMaker forest_degree_fold(const SharedForestPlan& plan, DegreeStatistic statistic);

// The machines that suit the graph, and the statistics' folds.
void add_forest_machines(Family& family, const std::shared_ptr<const Sweep>& sweep,
                         const std::vector<std::int64_t>& weights);

}  // namespace rankwise::detail::spanning_trees
