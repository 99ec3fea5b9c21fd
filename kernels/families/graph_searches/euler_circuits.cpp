#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/graph_searches/graph_searches.hpp"
#include "kernels/families/graph_searches/vector_statistics.hpp"
#include "kernels/families/permutations/permutations.hpp"
#include "kernels/model/family.hpp"
#include "kernels/structures/graphs/euler_count.hpp"
#include "kernels/structures/graphs/names.hpp"

namespace rankwise::detail::graph_searches {
namespace {

// An undirected edge is turned round unless it starts where the last one ended.
std::vector<Graph::Edge> as_travelled(const Graph& graph, ObjectView circuit) {
  std::vector<Graph::Edge> steps;
  for (const Symbol number : circuit) {
    Graph::Edge edge = graph.edges[number - 1];
    if (!graph.directed && !steps.empty() && edge.from != steps.back().to) {
      std::swap(edge.from, edge.to);
    }
    steps.push_back(edge);
  }
  return steps;
}

Objection circuit_objection(const SharedGraph& graph, ObjectView circuit) {
  if (circuit.empty()) return std::nullopt;
  if (circuit.front() != 1) return "it must start with edge 1";
  if (Objection why = permutations::repetition(circuit)) return why;
  const std::vector<Graph::Edge> steps = as_travelled(*graph, circuit);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const std::size_t next = (i + 1) % steps.size();
    if (steps[i].to != steps[next].from) {
      return fmt::format("edge {} does not start where edge {} ends", circuit[next], circuit[i]);
    }
  }
  return std::nullopt;
}

std::vector<Statistic> circuit_statistics(Symbol edges) {
  Statistic cycles = find_named(permutations::statistics(edges), "cycles", "statistic");
  cycles.of_tile = search_kernels().circuit_cycles;
  cycles.definition = "The number of cycles of the permutation i -> x[i], fixed points included.";
  Statistic sign = cycles;
  sign.name = "sign";
  sign.definition = "1 if the permutation i -> x[i] is even, and -1 if it is odd.";
  sign.bounds = {-1, 1};
  sign.on_prefixes = nullptr;  // it stays open while two edges are left
  const auto sign_of = [edges](std::int64_t count) { return 1 - 2 * ((edges - count) & 1); };
  sign.of_object = [=, count = cycles.of_object](ObjectView x) { return sign_of(count(x)); };
  sign.of_tile = [=, count = cycles.of_tile](const Tile& tile, Column& column) {
    count(tile, column);
    with_lane_type(column.width(), [&]<class T>(T) {
      for (T& lane : std::span(column.lanes<T>(), tile.size)) lane = static_cast<T>(sign_of(lane));
    });
  };
  return {sign, cycles};
}

Form travelled_form(const SharedGraph& graph) {
  const Lazy<graphs::Names> names([graph] { return graphs::Names(*graph); });
  return {.name = "edges",
          .definition = "Each edge as `a-b`, by name, in the direction of travel.",
          .write = [=](ObjectView circuit, std::string& text) {
            names->write_edges(as_travelled(*graph, circuit), text);
          }};
}

Family make_euler_circuits(const Arguments& arguments) {
  const auto graph = std::make_shared<const Graph>(graphs::graph_of(arguments));
  const auto edges = static_cast<Symbol>(graph->edges.size());
  backtrack::Searched search = euler_search(graph);
  search.order.prefixes.trend = Prefixes::Trend::distinct;
  const auto quick_count = [=] { return graphs::count_euler_circuits(*graph); };
  return {.count = count_or_search(quick_count, search),
          .quick_count = quick_count,
          .objection = std::bind_front(circuit_objection, graph),
          .length = {edges, edges},
          .numbers = {1, std::max(edges, 1)},
          .coding = {.length = graph->edges.size(), .largest = std::max(edges, 1)},
          .orders = {std::move(search.order)},
          .forms = {numbers_form("numbers", "The edges' numbers, in the order of travel.", edges),
                    travelled_form(graph)},
          .statistics = circuit_statistics(edges)};
}

}  // namespace

FamilyType euler_circuits_family() {
  return {
      .name = "euler-circuits",
      .definition =
          "Closed walks that take every edge once, starting along edge 1 from its first end to its "
          "second. A circuit is its sequence of edges, so parallel edges differ, but the two ways "
          "round a loop do not. Isolated vertices do not matter, and a graph with no edges has the "
          "empty circuit.",
      .parameters = {graphs::graph_parameter()},
      .make = make_euler_circuits,
      .trials = {.example = "complete:5",
                 .small = {"'graph 0'", "'graph 2'", "'graph 1 1-1'", "'graph 1 1-1 1-1 1-1 1-1'",
                           "path:2", "'graph 2 2-1 1-2 1-2 2-1'", "'graph 4 2-2 2-3 3-4 4-2 3-3'",
                           "'graph 4 1-2 1-2 3-4 3-4'", "'digraph 2 1-2 1-2'",
                           "'digraph 3 1-2 2-1 2-3 3-2 1-3 3-1 2-2'", "complete:4", "cycle:70",
                           "bipartite:2,4", "complete:5"},
                 .large = {"bipartite:4,4", "torus:3x3", "cycle:255", "cycle:256"},
                 .benchmark = "torus:4x4"}};
}

}  // namespace rankwise::detail::graph_searches
