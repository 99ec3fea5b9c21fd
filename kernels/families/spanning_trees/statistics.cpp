#include "kernels/families/spanning_trees/statistics.hpp"

#include <algorithm>

#include "kernels/base/lazy.hpp"
#include "kernels/families/spanning_trees/sweep_prefixes.hpp"
#include "kernels/model/weighted_sum.hpp"
#include "kernels/structures/graphs/greedy_forest.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::spanning_trees {
namespace {

// The diameter's kernel takes time for each vertex and round, however few the lanes. With fewer
// lanes than the vertices over this, one tree at a time is quicker.
constexpr std::size_t kVerticesPerPeeledLane = 16;

// The lightest and the heaviest tree, by Kruskal's algorithm. Close bounds make narrow lanes.
Bounds weight_bounds(const graphs::Graph& graph, const std::vector<std::int64_t>& weights) {
  Object edges = graphs::indices_below(weights.size());
  const auto weight_of_forest = [&] {
    std::int64_t sum = 0;
    for (const Symbol edge : graphs::greedy_forest(graph, edges)) sum += weights[edge];
    return sum;
  };
  std::ranges::sort(edges, {}, [&](Symbol edge) { return weights[edge]; });
  const std::int64_t least = weight_of_forest();
  std::ranges::reverse(edges);
  return {least, weight_of_forest()};
}

// Built when a job first needs it.
Lazy<TileGraph> tile_graph(const std::shared_ptr<const Sweep>& sweep,
                           std::vector<std::int64_t> weights) {
  return Lazy<TileGraph>(
      [sweep, weights = std::move(weights)] { return TileGraph(sweep, weights); });
}

TileFunction on_graph(GraphKernel kernel, const Lazy<TileGraph>& graph) {
  return [run = &kernel, graph](const Tile& tile, Column& column) { run(*graph, tile, column); };
}

Statistic tree_weight(const std::shared_ptr<const Sweep>& sweep, const graphs::Weights& weights) {
  const auto of_edge = std::make_shared<const std::vector<std::int64_t>>(weights.of_edge);
  Statistic weight{
      .name = "weight",
      .definition = "The sum of the edges' weights. With none given, an edge weighs its number.",
      .bounds = weight_bounds(*sweep->graph, *of_edge),
      .of_object =
          [of_edge](ObjectView tree) {
            std::int64_t sum = 0;
            for (const Symbol number : tree) sum += (*of_edge)[number - 1];
            return sum;
          },
      .on_prefixes = [sweep, of_edge] { return weight_on_digits(*sweep, *of_edge); },
      .unavailable = weights.unavailable};
  weigh_in_lanes(weight, *of_edge, sweep->graph->vertices, [&](std::vector<std::int64_t> piece) {
    return on_graph(graph_kernels().weight, tile_graph(sweep, std::move(piece)));
  });
  return weight;
}

void diameters_one_by_one(const Sweep& sweep, const Tile& tile, Column& column) {
  Object code(tile.head.begin(), tile.head.end());
  Object tree;
  for (std::size_t lane = 0; lane < tile.size; ++lane) {
    code.resize(tile.head.size());
    for (std::size_t row = 0; row < tile.depth(); ++row) {
      code.push_back(tile.tails->get(row, tile.first + lane));
    }
    sweep.decode(code, tree);
    column.set(lane, trees::unrooted::diameter(parents_in(*sweep.graph, tree)));
  }
}

}  // namespace

std::vector<Statistic> tree_statistics(const std::shared_ptr<const Sweep>& sweep,
                                       const graphs::Weights& weights) {
  const std::int64_t vertices = sweep->graph->vertices;
  const std::int64_t edges = std::max<std::int64_t>(vertices - 1, 0);
  const Lazy<TileGraph> graph = tile_graph(sweep, weights.of_edge);
  const GraphKernels kernels = graph_kernels();
  const auto on_parents = [&](std::int64_t (*statistic)(ObjectView)) {
    return [=](ObjectView tree) { return statistic(parents_in(*sweep->graph, tree)); };
  };
  const auto on_digits = [&](auto* make) -> std::function<BoundsFunction()> {
    if (!sweep->has_trees || vertices < 2) return nullptr;
    return std::bind_front(make, sweep);
  };
  const auto diameters = [=, peel = on_graph(kernels.diameter, graph)](const Tile& tile,
                                                                       Column& column) {
    const std::size_t fewest = static_cast<std::size_t>(vertices) / kVerticesPerPeeledLane;
    if (tile.size < fewest) return diameters_one_by_one(*sweep, tile, column);
    peel(tile, column);
  };
  return {tree_weight(sweep, weights),
          {.name = "leaves",
           .definition = "The number of vertices of degree 1.",
           .bounds = {0, vertices},
           .of_object = on_parents(trees::unrooted::leaves),
           .of_tile = on_graph(kernels.leaves, graph),
           .cost = 2,
           .on_prefixes = on_digits(leaves_on_digits)},
          {.name = "max_degree",
           .definition = "The most edges at one vertex.",
           .bounds = {0, edges},
           .of_object = on_parents(trees::unrooted::max_degree),
           .of_tile = on_graph(kernels.max_degree, graph),
           .cost = 2,
           .on_prefixes = on_digits(max_degree_on_digits)},
          {.name = "diameter",
           .definition = "The number of edges on a longest path.",
           .bounds = {0, edges},
           .of_object = on_parents(trees::unrooted::diameter),
           .of_tile = diameters,
           .cost = 8,
           .on_prefixes = on_digits(diameter_on_digits)}};
}

}  // namespace rankwise::detail::spanning_trees
