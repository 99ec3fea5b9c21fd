#include <algorithm>

#include "kernels/base/error.hpp"
#include "kernels/base/lazy.hpp"
#include "kernels/families/spanning_trees/forest_plan.hpp"
#include "kernels/families/spanning_trees/laplacian.hpp"
#include "kernels/families/spanning_trees/revolving_door.hpp"
#include "kernels/families/spanning_trees/statistics.hpp"
#include "kernels/model/family.hpp"
#include "kernels/structures/trees/degrees.hpp"

namespace rankwise::detail::spanning_trees {
namespace {

Objection spanning_objection(const graphs::Graph& graph, ObjectView tree) {
  if (graph.vertices == 0) return "a tree has a vertex";
  if (graph.edges.empty() && !tree.empty()) return "the graph has no edges";
  if (const auto at = std::ranges::adjacent_find(tree, std::greater_equal()); at != tree.end()) {
    return at[0] == at[1] ? fmt::format("it holds edge {} twice", *at) : "its numbers must ascend";
  }
  try {
    parents_in(graph, tree);
  } catch (const Error& error) {
    return error.what();
  }
  return std::nullopt;
}

Figure spanning_figure(const graphs::Graph& graph, ObjectView tree) {
  TreeFigure figure{.parents = parents_in(graph, tree), .rooted = false};
  for (Symbol vertex = 0; vertex < graph.vertices; ++vertex) {
    figure.labels.push_back(graph.name(vertex));
  }
  return figure;
}

Family make_spanning_trees(const Arguments& arguments) {
  const auto graph = std::make_shared<const graphs::Graph>(graphs::graph_of(arguments));
  if (graph->directed) refuse("spanning-trees needs an undirected graph; add --undirected");
  const auto sweep = std::make_shared<const Sweep>(graph);
  const Symbol length = std::max(graph->vertices - 1, 0);
  const graphs::Weights weights = graphs::weights_of(*graph, arguments);
  Family family{.count = computed_once<BigInt>([sweep] { return count_by_determinant(*sweep); }),
                .objection = [graph](ObjectView tree) { return spanning_objection(*graph, tree); },
                .length = {length, length},
                .numbers = {1, std::max<std::int64_t>(std::ssize(graph->edges), 1)},
                .coding = {.length = sweep->symbols(),
                           .largest = kLargestSymbol,
                           .encode = std::bind_front(&Sweep::encode, sweep),
                           .decode = std::bind_front(&Sweep::decode, sweep),
                           .is_hashed = true},
                .orders = {sweep_order(sweep), revolving_door_order(graph), smith_order(graph)},
                .forms = text_forms(sweep),
                .statistics = tree_statistics(sweep, weights),
                .sample = sweep->has_trees ? wilson_sampler(sweep) : Sampler(),
                .figure = [graph](ObjectView tree) { return spanning_figure(*graph, tree); }};
  add_forest_machines(family, sweep, weights.of_edge);
  trees::add_degrees(family, {graph->vertices, graph->vertices});
  return family;
}

}  // namespace

FamilyType spanning_trees_family() {
  return {
      .name = "spanning-trees",
      .definition =
          "Sets of edges that connect all the vertices of an undirected graph and hold no cycle. "
          "Parallel edges are distinct.",
      .parameters = {graphs::graph_parameter(), graphs::scale_parameter()},
      .make = make_spanning_trees,
      .trials = {.example = "grid:2x3",
                 .small = {"'graph 0'", "complete:1", "'graph 1 1-1'", "'graph 2'", "path:2",
                           "path:5", "cycle:5", "complete:4", "grid:2x3", "wheel:5",
                           "'graph 4 1-2 3-4 3-4'", "'graph 3 2-3 1-2 2-2 2-1 3-1'",
                           "'graph 7 6-7:-3 5-6:70000 7-5:2 4-5:9 2-3:-400 3-4:0 4-2:1 1-3:5'",
                           "'graph 3 1-2:1/2 2-3:5/2 1-3:4' --weight-scale 2"},
                 .large = {"complete:8", "complete:25", "grid:5x5", "grid:2x128", "cycle:300",
                           "wheel:257"},
                 .benchmark = "complete:10"}};
}

}  // namespace rankwise::detail::spanning_trees
