// The two orders in which a machine decides the edges: one chosen for a narrow frontier, which only
// counts, and the sweep, whose steps are the symbols of the family's code.

#include <algorithm>

#include "kernels/families/spanning_trees/forest_plan.hpp"
#include "kernels/methods/frontier/frontier_sweep.hpp"
#include "kernels/structures/graphs/greedy_forest.hpp"

namespace rankwise::detail::spanning_trees {
namespace {

// Two edges make about as many moves in one step as in two, and half as many levels.
constexpr std::size_t kEdgesPerCountingStep = 2;

// `positions` orders the sweep's edges. Null if the frontier is too wide.
SharedForestPlan plan_in_order(const std::shared_ptr<const Sweep>& sweep, const Object& positions,
                               std::size_t edges_per_step) {
  std::vector<graphs::Graph::Edge> edges;
  Object in_graph;
  for (const Symbol position : positions) {
    edges.push_back(sweep->edges[position]);
    in_graph.push_back(sweep->in_graph[position]);
  }
  std::optional<EdgeSlots> core = EdgeSlots::of(sweep->vertices, edges);
  if (!core) return nullptr;
  return std::make_shared<const ForestPlan>(ForestPlan{.sweep = sweep,
                                                       .edges_per_step = edges_per_step,
                                                       .in_graph = std::move(in_graph),
                                                       .core = std::move(*core)});
}

// The vertices' sweep runs backwards, and each decides its edges to those that come later. Then no
// edge between two vertices of the frontier has been decided, which leaves fewer partitions.
SharedForestPlan narrow_plan(const std::shared_ptr<const Sweep>& sweep) {
  const std::optional<graphs::FrontierSweep> vertices = graphs::narrow_sweep(
      graphs::neighbour_sets({.vertices = sweep->vertices, .edges = sweep->edges}));
  if (!vertices) return nullptr;
  Object turn(sweep->vertices);
  Symbol later = sweep->vertices;
  for (const graphs::FrontierSweep::Arrival& arrival : vertices->arrivals) {
    turn[arrival.vertex] = --later;
  }
  Object positions = graphs::indices_below(sweep->edges.size());
  std::ranges::stable_sort(positions, {}, [&](Symbol position) {
    const auto [from, to] = sweep->edges[position];
    return std::pair(std::min(turn[from], turn[to]), std::max(turn[from], turn[to]));
  });
  return plan_in_order(sweep, positions, kEdgesPerCountingStep);
}

// The order wants a step's first edge in the highest bit, and the code wants it in the lowest.
Symbol mirrored(Symbol symbol) {
  static_assert(kDigitsPerSymbol == 4);
  return (symbol & 1) << 3 | (symbol & 2) << 1 | (symbol & 4) >> 1 | (symbol & 8) >> 3;
}

void mirror(ObjectView symbols, Object& image) {
  image.resize(symbols.size());
  std::ranges::transform(symbols, image.begin(), mirrored);
}

struct MirroredTails : TailTable {
  explicit MirroredTails(const TailTable& paths)
      : TailTable(paths.size(), paths.depth(), kLargestSymbol) {
    for (std::size_t row = 0; row < depth(); ++row) {
      auto* const cells = row_to_fill<std::uint8_t>(row);
      for (std::size_t lane = 0; lane < size(); ++lane) {
        cells[lane] = static_cast<std::uint8_t>(mirrored(paths.get(row, lane)));
      }
    }
  }
};

class MirroredTiles final : public TileStream {
 public:
  explicit MirroredTiles(std::unique_ptr<TileStream> paths) : paths_(std::move(paths)) {}

  void seek(const BigInt& position) override { paths_->seek(position); }
  Tile next(std::size_t most) override {
    Tile tile = paths_->next(most);
    if (tile.size == 0) return tile;
    mirror(tile.head, head_);
    tile.head = head_;
    tile.tails = &tile.tails->derived([&] { return MirroredTails(*tile.tails); });
    return tile;
  }

 private:
  std::unique_ptr<TileStream> paths_;
  Object head_;
};

MachineType in_sweep_order(const std::shared_ptr<const Sweep>& sweep) {
  return {.make = {},
          .sequence = MachineType::Sequence::ascending,
          .object_of =
              [sweep](ObjectView path, Object& tree) {
                Object code;
                mirror(path, code);
                sweep->decode(code, tree);
              },
          .path_of =
              [sweep](ObjectView tree) {
                Object path;
                sweep->encode(tree, path);
                mirror(path, path);
                return path;
              },
          .recode =
              [](std::unique_ptr<TileStream> paths) {
                return std::make_unique<MirroredTiles>(std::move(paths));
              }};
}

FoldMaker forest_fold(const SharedForestPlan& plan, std::string_view statistic,
                      const std::vector<std::int64_t>& weights) {
  if (statistic == "weight") return forest_weight_fold(plan, weights);
  if (statistic == "leaves") return forest_degree_fold(plan, DegreeStatistic::leaves);
  if (statistic == "max_degree") return forest_degree_fold(plan, DegreeStatistic::max_degree);
  return {};
}

}  // namespace

void add_forest_machines(Family& family, const std::shared_ptr<const Sweep>& sweep,
                         const std::vector<std::int64_t>& weights) {
  if (!graphs::is_quick_to_sweep(*sweep->graph)) return;
  const auto add = [&](const SharedForestPlan& plan, MachineType type) {
    if (!plan) return;
    type.make = std::bind_front(forest_machine, plan);
    family.machines.push_back(std::move(type));
    for (Statistic& statistic : family.statistics) {
      statistic.folds.push_back(forest_fold(plan, statistic.name, weights));
    }
  };
  add(narrow_plan(sweep), {});
  add(plan_in_order(sweep, graphs::indices_below(sweep->edges.size()), kDigitsPerSymbol),
      in_sweep_order(sweep));
}

}  // namespace rankwise::detail::spanning_trees
