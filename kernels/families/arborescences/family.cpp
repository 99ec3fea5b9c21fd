#include <algorithm>

#include "kernels/base/error.hpp"
#include "kernels/families/arborescences/arborescences.hpp"
#include "kernels/families/catalog.hpp"
#include "kernels/model/switches.hpp"
#include "kernels/structures/graphs/weights.hpp"
#include "kernels/structures/trees/degrees.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::arborescences {
namespace {

// In the graph's own numbers.
Object parents_in_graph(const RootedDigraph& digraph, ObjectView arcs) {
  const Object chosen = digraph.exits_of(arcs);
  Object parents(digraph.root() + 1, trees::kNoParent);
  for (Symbol vertex = 0; vertex < digraph.root(); ++vertex)
    parents[digraph.in_graph(vertex)] =
        digraph.in_graph(digraph.exits[vertex][chosen[vertex]].parent);
  return parents;
}

template <class Number>
ExitTables exit_tables(const RootedDigraph& digraph, Number number_of) {
  ExitTables tables;
  for (const std::vector<RootedDigraph::Exit>& exits : digraph.exits) {
    Object& table = tables.emplace_back();
    for (const RootedDigraph::Exit exit : exits)
      table.push_back(static_cast<Symbol>(number_of(exit)));
  }
  return tables;
}

std::vector<Statistic> shape_statistics(const SharedDigraph& digraph,
                                        const graphs::Weights& weights) {
  constexpr std::int64_t kMostInBits = 32;
  const std::int64_t arcs = digraph->root();
  const auto parents = [digraph](ObjectView object) { return parents_in_graph(*digraph, object); };
  const ExitTables bits = exit_tables(
      *digraph, [](RootedDigraph::Exit exit) { return 1U << exit.parent % kMostInBits; });
  const std::int64_t all_bits = (std::int64_t{2} << std::min(arcs, kMostInBits)) - 1;
  std::vector<Statistic> all = {
      {.name = "weight",
       .definition =
           "The sum of the arcs' weights, which are their numbers unless the graph gives others.",
       .bounds = weights.bounds_of_sum(std::min<std::size_t>(arcs, weights.of_edge.size())),
       .of_object =
           [of_arc = weights.of_edge](ObjectView object) {
             std::int64_t sum = 0;
             for (const Symbol arc : object) sum += of_arc[arc - 1];
             return sum;
           },
       .of_tile = std::bind_front(
           kernels().sum_of_exits,
           exit_tables(*digraph,
                       [&](RootedDigraph::Exit exit) { return weights.of_edge[exit.number - 1]; })),
       .unavailable = weights.unavailable},
      {.name = "leaves",
       .definition = "The vertices without children.",
       .bounds = {1, std::max<std::int64_t>(arcs, 1)},
       .of_object = trees::on_objects(trees::leaves, parents),
       .of_tile = std::bind_front(kernels().leaves, bits),
       .largest_working_value = all_bits},
      {.name = "height",
       .definition = "The most arcs between the root and a vertex.",
       .bounds = {std::min<std::int64_t>(arcs, 1), arcs},
       .of_object = trees::on_objects(trees::height, parents),
       .of_tile = std::bind_front(kernels().height, bits),
       .largest_working_value = all_bits,
       .cost = 4}};
  return arcs < std::int64_t{kDeepestTail} ? all : without_kernels(all);
}

Family make_arborescences(const Arguments& arguments) {
  const graphs::Graph graph = graphs::graph_of(arguments);
  const auto digraph = std::make_shared<const RootedDigraph>(
      graph, arguments.integer("root"), arguments.optional_integer("toward").has_value());
  const graphs::Weights weights = graphs::weights_of(graph, arguments);
  std::size_t most_exits = 1;
  for (const std::vector<RootedDigraph::Exit>& exits : digraph->exits)
    most_exits = std::max(most_exits, exits.size());
  const trees::Shape shape{
      .to_parents = [digraph](ObjectView arcs) { return parents_in_graph(*digraph, arcs); },
      .from_parents = {},
      .labeled = true};
  Family family{
      .count = arborescence_count(graph, digraph),
      .objection = [digraph](ObjectView arcs) -> Objection {
        try {
          digraph->exits_of(arcs);
          return std::nullopt;
        } catch (const Error& error) {
          return error.what();
        }
      },
      .length = {digraph->root(), digraph->root()},
      .numbers = {1, std::max<std::int64_t>(std::ssize(graph.edges), 1)},
      .coding = {
          .length = digraph->exits.size(),
          .largest = static_cast<Symbol>(most_exits),
          .encode = [digraph](ObjectView arcs, Object& code) { code = digraph->exits_of(arcs); },
          .decode = [digraph](ObjectView code, Object& arcs) { digraph->write_arcs(code, arcs); }},
      .orders = {},
      .forms = {spelled_form("numbers", "The arcs' numbers, ascending."),
                trees::forms(shape, {"parents"}).front()},
      .statistics = shape_statistics(digraph, weights),
      .figure = trees::figure(shape)};
  if (is_balanced(graph) && digraph->has_arborescences())
    family.sample = std::bind_front(&RootedDigraph::sample, digraph);
  // Parallel arcs have the same parents.
  family.forms.back().read = {};
  trees::add_degrees(family, {graph.vertices, graph.vertices});
  add_parent_order(family, digraph, weights.of_edge);
  return family;
}

}  // namespace

FamilyType arborescences_family() {
  return {
      .name = "arborescences",
      .definition =
          "Sets of arcs that hold just one path from ROOT to each vertex. An undirected edge can "
          "be taken either way.",
      .parameters = {graphs::graph_parameter(),
                     {.name = "root",
                      .definition = "a vertex, by its number from 1",
                      .bounds = {1, graphs::kMostVertices}},
                     switch_parameter("toward", "the paths lead to the root instead"),
                     graphs::scale_parameter()},
      .make = make_arborescences,
      .trials = {
          .example = "complete:3 1",
          .small =
              {"complete:1 1", "'graph 2' 1", "path:2 2", "'digraph 2 1-2 2-2 1-2' 1",
               "'digraph 2 1-2' 1 --toward", "cycle:5 3", "complete:5 2", "grid:2x3 1",
               "'digraph 3 1-2:1/2 2-3:5/2 1-3:4' 1 --weight-scale 2",
               "'digraph 4 1-2 1-3 2-3 3-2 2-4 3-4 4-1 4-2' 1",
               "'digraph 4 1-2:-3 1-3:70000 2-3:2 3-2:0 2-4:9 3-4:-400 4-1:1 4-2:5' 2 --toward"},
          .large = {"complete:8 1", "complete:9 9", "complete:18 3", "grid:4x8 5", "wheel:32 1",
                    "cycle:70 9"},
          .benchmark = "complete:10 1"}};
}

}  // namespace rankwise::detail::arborescences
