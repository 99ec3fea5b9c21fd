// calc chromatic, flow, mst, components and traverse.

#include <algorithm>
#include <filesystem>

#include "drivers/cli/command.hpp"
#include "drivers/cli/output/streams.hpp"
#include "drivers/input/graphs/graph_file.hpp"
#include "drivers/input/names.hpp"
#include "kernels/base/words.hpp"
#include "kernels/calc/public_graph.hpp"
#include "kernels/calc/tree_text.hpp"

namespace rankwise::detail {
namespace {

namespace tools = rankwise::calc;

void require_graph_operands(const Request& request, std::string_view operands) {
  if (request.words.size() == split(operands, ' ').size()) return;
  refuse("calc {} takes {}, but got {} argument{}", request.context.arguments[2], operands,
         request.words.size(), request.words.size() == 1 ? "" : "s");
}

tools::Graph graph_operand(const Request& request, bool needs_weights) {
  GraphReading reading = request.graph(request.words.front());
  if (needs_weights && !reading.weights_fault.empty()) refuse("{}", reading.weights_fault);
  return graphs::to_public(std::move(reading.graph));
}

void note_ignored_directions(const tools::Graph& graph) {
  if (graph.directed) note("the directions of the edges are ignored");
}

// Decimals where they are exact, and otherwise a fraction.
std::string weight_text(const mpq_class& weight) {
  if (weight.get_den() == 1) return weight.get_str();
  mpz_class rest = weight.get_den();
  const auto remove = [&](const mpz_class& prime) {
    return mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), prime.get_mpz_t());
  };
  const std::size_t places = std::max(remove(2), remove(5));
  if (rest != 1) return weight.get_str();
  mpz_class scale;
  mpz_ui_pow_ui(scale.get_mpz_t(), 10, places);
  std::string digits = fmt::format("{:0>{}}", mpq_class(abs(weight) * scale).get_str(), places + 1);
  return (weight < 0 ? "-" : "") + digits.insert(digits.size() - places, ".");
}

std::string vertex_cell(const tools::Graph& graph, Symbol vertex) {
  std::string name = graph.name(vertex);
  std::ranges::replace(name, '\t', ' ');
  return name;
}

Symbol vertex_named(const tools::Graph& graph, const std::string& typed) {
  return graph.vertex(spelling_among(graph.names, typed));
}

void print_edge(const tools::Graph& graph, Symbol edge, const mpq_class& amount, bool turned) {
  const auto [from, to] = graph.edges[edge];
  print("{}\t{}\t{}\t{}\n", edge + 1, vertex_cell(graph, turned ? to : from),
        vertex_cell(graph, turned ? from : to), weight_text(amount));
}

ExitStatus do_chromatic(const Request& request) {
  require_graph_operands(request, "GRAPH");
  const tools::Graph graph = graph_operand(request, false);
  note_ignored_directions(graph);
  const auto [power, falling, tree] = tools::chromatic_polynomial(graph);
  print("k\tpower\tfalling\ttree\n");
  for (std::size_t k = 0; k < power.size(); ++k) {
    print("{}\t{}\t{}\t{}\n", k, power[k].get_str(), falling[k].get_str(), tree[k].get_str());
  }
  return ExitStatus::finished;
}

ExitStatus do_flow(const Request& request) {
  require_graph_operands(request, "GRAPH S T");
  const tools::Graph graph = graph_operand(request, true);
  const Symbol source = vertex_named(graph, request.words[1]);
  const tools::Flow flow =
      tools::maximum_flow(graph, source, vertex_named(graph, request.words[2]));
  if (graph.weights.empty()) note("the graph has no weights, so each capacity is 1");
  print("{}\n\ncut_edge\tfrom\tto\tcapacity\n", weight_text(flow.value));
  for (const Symbol edge : flow.cut_edges) {
    print_edge(graph, edge, graph.weights.empty() ? mpq_class(1) : graph.weights[edge],
               !std::ranges::binary_search(flow.source_side, graph.edges[edge].from));
  }
  print("\nsource_side\n");
  for (const Symbol vertex : flow.source_side) print("{}\n", vertex_cell(graph, vertex));
  if (request.has("flows")) {
    print("\nedge\tfrom\tto\tflow\n");
    for (Symbol edge = 0; edge < std::ssize(graph.edges); ++edge) {
      print_edge(graph, edge, abs(flow.of_edge[edge]), flow.of_edge[edge] < 0);
    }
  }
  return ExitStatus::finished;
}

ExitStatus do_mst(const Request& request) {
  require_graph_operands(request, "GRAPH");
  const tools::Graph graph = graph_operand(request, true);
  note_ignored_directions(graph);
  if (graph.weights.empty()) note("the graph has no weights, so each edge weighs its number");
  const tools::SpanningForest forest = tools::minimum_spanning_forest(graph);
  if (const auto trees = graph.vertices - std::ssize(forest.edges); trees > 1) {
    note(fmt::format("the graph is not connected, so this is a forest of {} trees", trees));
  }
  print("{}\n\nedge\tfrom\tto\tweight\n", weight_text(forest.weight));
  for (const Symbol edge : forest.edges) {
    print_edge(graph, edge, graph.weights.empty() ? mpq_class(edge + 1) : graph.weights[edge],
               false);
  }
  return ExitStatus::finished;
}

ExitStatus do_components(const Request& request) {
  require_graph_operands(request, "GRAPH");
  const tools::Graph graph = graph_operand(request, false);
  note_ignored_directions(graph);
  const tools::Components found = tools::components(graph);
  print("{}\n\nvertex\tcomponent\tparent\tedge\n", found.count);
  for (Symbol vertex = 0; vertex < graph.vertices; ++vertex) {
    print("{}\t{}\t", vertex_cell(graph, vertex), found.component[vertex] + 1);
    if (found.parent[vertex] < 0) {
      print("-\t-\n");
    } else {
      print("{}\t{}\n", vertex_cell(graph, found.parent[vertex]), found.parent_edge[vertex] + 1);
    }
  }
  return ExitStatus::finished;
}

tools::Graph tree_operand(const Request& request) {
  const std::string& typed = request.words.front();
  GraphOptions options = request.graph_options();
  if (std::error_code ignored; typed != "-" && !std::filesystem::exists(typed, ignored) &&
                               (trim(typed).starts_with('(') || trim(typed).ends_with(';'))) {
    if (!options.format.empty()) refuse("--graph-format is for a graph's file; leave it out");
    return parse_tree(typed);
  }
  if (is_typed_graph(typed)) return graph_operand(request, false);
  options.use = GraphUse::tree;
  GraphReading reading = read_graph(typed, options);
  note(reading.summary);
  return graphs::to_public(std::move(reading.graph));
}

ExitStatus do_traverse(const Request& request) {
  require_graph_operands(request, "TREE");
  // The first four are in the order of calc::Traversal.
  const std::vector<std::string> orders = {"preorder", "postorder", "breadth-first", "prepostorder",
                                           "sekanina"};
  const std::string chosen = request.text("order");
  if (!chosen.empty() && std::ranges::count(orders, chosen) == 0)
    refuse_name("order", chosen, orders);
  const tools::Graph graph = tree_operand(request);
  std::optional<Symbol> root;
  if (request.has("root")) root = vertex_named(graph, request.text("root"));

  std::vector<Object> columns;
  if (chosen == orders.back()) {
    note_ignored_directions(graph);
    columns.push_back(tools::sekanina_cycle(graph, root));
  } else {
    for (std::size_t i = 0; i + 1 < orders.size(); ++i) {
      if (!chosen.empty() && chosen != orders[i]) continue;
      columns.push_back(tools::traverse(graph, static_cast<tools::Traversal>(i), root));
    }
    if (const auto trees = graph.vertices - std::ssize(graph.edges); trees > 1) {
      note(fmt::format("this is a forest of {} trees", trees));
    }
  }
  if (chosen.empty()) print("{}\n", join({orders.begin(), orders.end() - 1}, "\t"));
  for (Symbol row = 0; row < graph.vertices; ++row) {
    for (const Object& column : columns) {
      print("{}{}", vertex_cell(graph, column[row]), &column == &columns.back() ? '\n' : '\t');
    }
  }
  return ExitStatus::finished;
}

}  // namespace

std::vector<Command> graph_tool_commands() {
  const std::string of_readers = "graph-format directed undirected";
  return {
      {.name = "calc chromatic",
       .operands = "GRAPH",
       .summary = "Print the chromatic polynomial in the power, falling-factorial and tree bases.",
       .option_names = of_readers,
       .examples = {"petersen"},
       .run = do_chromatic},
      {.name = "calc flow",
       .operands = "GRAPH S T",
       .summary = "Print the value of a maximum flow from S to T, and a minimum cut.",
       .option_names = of_readers,
       .examples = {"grid:4x4 1 16", "'digraph 3 1-2:5 2-3:3/2 1-3:1' 1 3 --flows"},
       .run = do_flow,
       .own_options = {{"flows", "", "also print the flow along each edge"}}},
      {.name = "calc mst",
       .operands = "GRAPH",
       .summary = "Print the weight and the edges of a minimum spanning tree or forest.",
       .option_names = of_readers,
       .examples = {"'graph 3 1-2:5 2-3:2 1-3:4'"},
       .run = do_mst},
      {.name = "calc components",
       .operands = "GRAPH",
       .summary = "Print the number of connected components, and a spanning forest.",
       .option_names = of_readers,
       .examples = {"'graph 5 1-2 2-3 4-5'"},
       .run = do_components},
      {.name = "calc traverse",
       .operands = "TREE",
       .summary = "Print the nodes of a tree (parentheses, Newick or a GRAPH) in four orders.",
       .option_names = of_readers,
       .examples = {"'((d,e)b,c)a;'", "path:7 --root 3 --order postorder",
                    "petersen --order sekanina"},
       .run = do_traverse,
       .own_options = {{"order", "NAME",
                        "only preorder, postorder, breadth-first or prepostorder; or sekanina, "
                        "for any connected graph"},
                       {"root", "VERTEX", "the root (the first vertex that no arc enters)"}}}};
}

}  // namespace rankwise::detail
