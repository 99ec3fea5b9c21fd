#include "kernels/spanning_trees/statistics.hpp"

#include <algorithm>
#include <atomic>

#include "kernels/core/lazy.hpp"
#include "kernels/core/tile_reader.hpp"
#include "kernels/graphs/greedy_forest.hpp"
#include "kernels/trees/tree.hpp"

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

// For lanes of eight bytes, of which a vector holds too few to gain by shuffles.
struct WideWeights {
  Lazy<TileGraph> owner;
  std::function<std::int64_t(ObjectView)> of_object;
  const TileGraph* graph = &*owner;

  void operator()(TileReader& reader, Selection chosen, Column& column) const {
    const Tile& tile = reader.tile();
    auto* const out = column.lanes<std::int64_t>();
    if (tile.tails == nullptr || !reader.suits_vectors()) {
      for (std::size_t lane = 0; lane < chosen.size; ++lane) {
        if (chosen.has(lane)) out[lane] = of_object(reader.object(lane));
      }
      return;
    }
    const std::int64_t head = graph->head_weight(tile.head);
    const Rows<std::uint8_t> rows = tile.rows<std::uint8_t>();
    const std::size_t depth = tile.depth();
    const auto* const weights = graph->symbol_weights.data();
    for (std::size_t lane = 0; lane < chosen.size; ++lane) {
      if (!chosen.has(lane)) continue;
      std::int64_t sum = head;
      for (std::size_t row = 0; row < depth; ++row) {
        sum += weights[depth - 1 - row][rows[row][lane]];
      }
      out[lane] = sum;
    }
  }
};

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
                                       graphs::Weights weights) {
  const std::int64_t vertices = sweep->graph->vertices;
  const std::int64_t edges = std::max<std::int64_t>(vertices - 1, 0);
  const auto weighed = std::make_shared<const graphs::Weights>(std::move(weights));
  const Lazy<TileGraph> lazy_graph([=] { return TileGraph(sweep, weighed->of_edge); });
  const GraphKernels kernels = graph_kernels();

  // Threads would queue for the lazy value's lock at every tile.
  const auto built = std::make_shared<std::atomic<const TileGraph*>>();
  const auto on_tiles = [&](GraphKernel kernel) {
    return [=](const Tile& tile, Column& column) {
      if (built->load() == nullptr) built->store(&*lazy_graph);
      kernel(*built->load(), tile, column);
    };
  };
  const auto on_parents = [&](std::int64_t (*statistic)(ObjectView)) {
    return [=](ObjectView tree) { return statistic(parents_in(*sweep->graph, tree)); };
  };
  const auto weight = [weighed](ObjectView tree) {
    std::int64_t sum = 0;
    for (const Symbol number : tree) sum += weighed->of_edge[number - 1];
    return sum;
  };
  const Bounds bounds = weight_bounds(*sweep->graph, weighed->of_edge);
  // of_tile serves lanes of up to four bytes.
  std::function<BatchFunction()> make_wide;
  if (width_for(bounds.spread()) == LaneWidth::eight) {
    make_wide = [=] { return WideWeights{lazy_graph, weight}; };
  }
  const auto diameters = [=, peel = on_tiles(kernels.diameter)](const Tile& tile, Column& column) {
    const std::size_t fewest = static_cast<std::size_t>(vertices) / kVerticesPerPeeledLane;
    if (tile.size < fewest) return diameters_one_by_one(*sweep, tile, column);
    peel(tile, column);
  };
  return {
      {.name = "weight",
       .definition = "The sum of the edges' weights. With none given, an edge weighs its number.",
       .bounds = bounds,
       .of_object = weight,
       .of_tile = on_tiles(kernels.weight),
       .make_batch_function = make_wide,
       .unavailable = weighed->unavailable},
      {.name = "leaves",
       .definition = "The number of vertices of degree 1.",
       .bounds = {0, vertices},
       .of_object = on_parents(trees::unrooted::leaves),
       .of_tile = on_tiles(kernels.leaves),
       .cost = 2},
      {.name = "max_degree",
       .definition = "The most edges at one vertex.",
       .bounds = {0, edges},
       .of_object = on_parents(trees::unrooted::max_degree),
       .of_tile = on_tiles(kernels.max_degree),
       .cost = 2},
      {.name = "diameter",
       .definition = "The number of edges on a longest path.",
       .bounds = {0, edges},
       .of_object = on_parents(trees::unrooted::diameter),
       .of_tile = diameters,
       .cost = 8}};
}

}  // namespace rankwise::detail::spanning_trees
