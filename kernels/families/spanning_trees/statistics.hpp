#pragma once

#include "kernels/families/spanning_trees/tile_graph.hpp"
#include "kernels/structures/graphs/weights.hpp"

namespace rankwise::detail::spanning_trees {

using GraphKernel = void (&)(const TileGraph&, const Tile&, Column&);
struct GraphKernels {
  GraphKernel weight;
  GraphKernel leaves;
  GraphKernel max_degree;
  GraphKernel diameter;
};
extern Dispatched<GraphKernels()> graph_kernels;

std::vector<Statistic> tree_statistics(const std::shared_ptr<const Sweep>& sweep,
                                       const graphs::Weights& weights);

}  // namespace rankwise::detail::spanning_trees
