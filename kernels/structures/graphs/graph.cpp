#include "kernels/structures/graphs/graph.hpp"

#include <algorithm>

#include "kernels/base/big.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::graphs {
namespace {

constexpr std::string_view kBeforeNames = "\nnames\n";

std::string_view take_until(std::string_view& text, std::string_view ends) {
  const std::string_view taken = text.substr(0, text.find_first_of(ends));
  text.remove_prefix(std::min(text.size(), taken.size() + 1));
  return taken;
}

void add_edge(Graph& graph, std::string_view word) {
  const auto vertex = [&](std::string_view digits) {
    return static_cast<Symbol>(parse_integer(digits, "a vertex", 1, graph.vertices) - 1);
  };
  const Symbol from = vertex(take_until(word, "-"));
  graph.edges.push_back({from, vertex(take_until(word, ":"))});
  if (word.empty()) return;
  mpq_class& weight = graph.weights.emplace_back();
  if (weight.set_str(std::string(word), 10) != 0 || weight.get_den() == 0) {
    refuse("the weight {} must be an integer, or a fraction such as 3/2", quote(word));
  }
  weight.canonicalize();
}

}  // namespace

std::string Graph::name(Symbol vertex) const {
  return names.empty() ? std::to_string(vertex + 1) : names[vertex];
}

mpq_class Graph::weight(std::size_t edge) const {
  return weights.empty() ? mpq_class(edge + 1) : weights[edge];
}

std::string Graph::text() const {
  std::string text = fmt::format("{} {}", directed ? "digraph" : "graph", vertices);
  for (std::size_t i = 0; i < edges.size(); ++i) {
    text += fmt::format("\n{}-{}", edges[i].from + 1, edges[i].to + 1);
    if (!weights.empty()) text += ':' + weights[i].get_str();
  }
  if (!names.empty()) text.append(kBeforeNames).append(join(names, "\n"));
  return text;
}

Graph Graph::from_text(std::string_view text) {
  if (!text.starts_with("graph ") && !text.starts_with("digraph ")) return named_graph(text);
  Graph graph{.directed = take_until(text, " ") == "digraph"};
  if (const std::size_t mark = text.find(kBeforeNames); mark != std::string_view::npos) {
    for (const auto name : split(text.substr(mark + kBeforeNames.size()), '\n')) {
      graph.names.emplace_back(name);
    }
    text = text.substr(0, mark);
  }
  graph.vertices = static_cast<Symbol>(
      parse_integer(take_until(text, " \n"), "the number of vertices", 0, kMostVertices));
  while (!(text = trim(text)).empty()) add_edge(graph, take_until(text, " \n"));
  require_within_limits(graph.vertices, graph.edges.size());
  if (!graph.weights.empty() && graph.weights.size() != graph.edges.size()) {
    refuse("only some of the graph's edges have weights; give all of them one, or none");
  }
  if (!graph.names.empty() && std::ssize(graph.names) != graph.vertices) {
    refuse("the graph has {} vertices, but {} names", graph.vertices, graph.names.size());
  }
  return graph;
}

void require_within_limits(const mpz_class& vertices, const mpz_class& edges) {
  if (vertices > kMostVertices) {
    refuse("a graph is limited to {} vertices, and this has {}", kMostVertices, vertices.get_str());
  }
  if (edges > kMostEdges) {
    refuse("a graph is limited to {} edges, and this has {}", kMostEdges, edges.get_str());
  }
}

Parameter graph_parameter() {
  return {.name = "graph",
          .definition = "a file, - for standard input, or a name such as " + example_names(),
          .bounds = {},
          .kind = Parameter::Kind::input};
}

Graph graph_of(const Arguments& arguments) {
  return Graph::from_text(arguments.input("graph")->content);
}

}  // namespace rankwise::detail::graphs
