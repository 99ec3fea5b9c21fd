#include "kernels/base/error.hpp"
#include "kernels/families/graph_searches/graph_searches.hpp"
#include "kernels/families/graph_searches/lightest_edges.hpp"
#include "kernels/families/graph_searches/tour_bounds.hpp"
#include "kernels/families/graph_searches/tour_machines.hpp"
#include "kernels/families/graph_searches/vector_statistics.hpp"
#include "kernels/families/permutations/permutations.hpp"
#include "kernels/methods/frontier/hamilton_count.hpp"
#include "kernels/model/family.hpp"
#include "kernels/model/weighted_sum.hpp"
#include "kernels/structures/graphs/names.hpp"
#include "kernels/structures/graphs/weights.hpp"

namespace rankwise::detail::graph_searches {
namespace {

Object shifted_by(ObjectView numbers, Symbol change) {
  Object shifted(numbers.begin(), numbers.end());
  for (Symbol& number : shifted) number += change;
  return shifted;
}

std::vector<Graph::Edge> cycle_steps(ObjectView cycle) {
  std::vector<Graph::Edge> steps;
  for (std::size_t i = 0; i < cycle.size(); ++i) {
    steps.push_back({cycle[i] - 1, cycle[(i + 1) % cycle.size()] - 1});
  }
  return steps;
}

Object cycle_of_steps(const std::vector<Graph::Edge>& steps) {
  Object cycle;
  for (const Graph::Edge step : steps) cycle.push_back(step.from + 1);
  if (cycle_steps(cycle) != steps) refuse("each edge must start where the one before it ends");
  return cycle;
}

std::vector<Form> cycle_forms(const SharedGraph& graph) {
  const Lazy<graphs::Names> names([graph] { return graphs::Names(*graph); });
  return {
      numbers_form("vertices", "The vertices' numbers, in the order of travel.", graph->vertices),
      {.name = "names",
       .definition = "Their names.",
       .write = [=](ObjectView x,
                    std::string& text) { names->write_vertices(shifted_by(x, -1), text); },
       .read = [=](std::string_view text) { return shifted_by(names->read_vertices(text), 1); }},
      {.name = "edges",
       .definition = "Each edge as `a-b`, by name, in the direction of travel.",
       .write = [=](ObjectView x, std::string& text) { names->write_edges(cycle_steps(x), text); },
       .read = [=](std::string_view text) { return cycle_of_steps(names->read_edges(text)); }}};
}

Statistic cycle_weight(const std::shared_ptr<const LightestEdges>& edges,
                       const graphs::Weights& weights, Symbol vertices) {
  Statistic weight{.name = "weight",
                   .definition =
                       "The sum of its edges' weights, taking the lightest of parallel "
                       "edges. With no weights, an edge weighs its number.",
                   .bounds = weights.bounds_of_sum(vertices),
                   .of_object = std::bind_front(&LightestEdges::weight, edges),
                   .cost = 8,
                   .unavailable = weights.unavailable};
  if (vertices >= 3) weight.on_prefixes = tour_bounds(edges);
  if (edges->matrix().empty()) return weight;
  weigh_in_lanes(weight, edges->matrix(), vertices, [&](const std::vector<std::int64_t>& matrix) {
    return std::bind_front(search_kernels().cycle_weights, edges->step_weights(matrix));
  });
  return weight;
}

Family make_hamilton_cycles(const Arguments& arguments) {
  const auto graph = std::make_shared<const Graph>(graphs::graph_of(arguments));
  const Symbol n = graph->vertices;
  const graphs::Weights weights = graphs::weights_of(*graph, arguments);
  const auto edges = std::make_shared<const LightestEdges>(*graph, weights);
  backtrack::Searched search =
      hamilton_search(graph, n < 3 && !edges->objection(permutations::identity(n)));
  search.order.prefixes.trend = Prefixes::Trend::distinct;
  const auto quick_count = [=] { return graphs::count_hamilton_cycles(*graph); };
  Family family{.count = count_or_search(quick_count, search),
                .quick_count = quick_count,
                .objection = std::bind_front(&LightestEdges::objection, edges),
                .length = {n, n},
                .numbers = {1, std::max(n, 1)},
                .coding = {.length = static_cast<std::size_t>(n), .largest = std::max(n, 1)},
                .orders = {std::move(search.order)},
                .forms = cycle_forms(graph),
                .statistics = {cycle_weight(edges, weights, n)}};
  add_tour_machines(family, *graph, edges);
  return family;
}

}  // namespace

FamilyType hamilton_cycles_family() {
  return {
      .name = "hamilton-cycles",
      .definition =
          "Cycles through every vertex, from vertex 1; if undirected, in the direction that puts "
          "the second vertex below the last. A cycle is its sequence of vertices, so parallel "
          "edges add none. It takes no edge twice: one vertex needs a loop, and two need two "
          "edges. A graph with no vertices has the empty cycle.",
      .parameters = {graphs::graph_parameter(), graphs::scale_parameter()},
      .make = make_hamilton_cycles,
      .trials = {.example = "cube:3",
                 .small = {"'graph 0'", "'graph 1'", "'graph 1 1-1:4 1-1:-2'", "path:2",
                           "'graph 2 1-2:5 2-1:3 1-2:4'", "'digraph 2 1-2 1-2'",
                           "'digraph 2 1-2 2-1'", "'digraph 3 1-2:5 2-3:-1 3-1:2 1-2:3 2-2:0'",
                           "'graph 3 1-2:1/2 2-3:1 3-1:2 1-3:3' --weight-scale 2",
                           "'graph 6 1-2 2-3 3-1 4-5 5-6 6-4'", "petersen", "grid:3x3", "wheel:7",
                           "complete:7", "dodecahedron", "grid:4x5"},
                 .large = {"complete:12", "grid:6x6", "cycle:255", "wheel:257"},
                 .benchmark = "complete:13"}};
}

}  // namespace rankwise::detail::graph_searches
