#include "kernels/structures/graphs/names.hpp"

#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::graphs {
namespace {

constexpr std::string_view kBetweenNames = " \t,-";

// A tab would break a column of the output.
std::string without_tabs(const std::string& name) {
  std::string text;
  for (const char letter : name) text += letter == '\t' ? "\\t" : std::string(1, letter);
  return text;
}

std::string written(const std::string& name) {
  if (!name.empty() && name.find_first_of(" \t,-\"") == std::string::npos) return name;
  std::string text = "\"";
  for (const char letter : without_tabs(name)) text.append(letter == '"' ? 2 : 1, letter);
  return text + '"';
}

}  // namespace

Names::Names(const Graph& graph) {
  for (Symbol vertex = 0; vertex < graph.vertices; ++vertex) {
    written_.push_back(written(graph.name(vertex)));
    vertex_of_.emplace(graph.name(vertex), vertex);
  }
  for (Symbol vertex = 0; vertex < std::ssize(graph.names); ++vertex) {
    if (graph.names[vertex].find('\t') != std::string::npos)
      vertex_of_.emplace(without_tabs(graph.names[vertex]), vertex);
  }
}

void Names::write_vertices(ObjectView vertices, std::string& text) const {
  for (const Symbol vertex : vertices) text.append(written_[vertex]) += ' ';
  if (!vertices.empty()) text.pop_back();
}

void Names::write_edges(const std::vector<Graph::Edge>& edges, std::string& text) const {
  for (const auto [from, to] : edges) {
    text.append(written_[from]).append(1, '-').append(written_[to]) += ' ';
  }
  if (!edges.empty()) text.pop_back();
}

Symbol Names::find(std::string_view name) const {
  const auto found = vertex_of_.find(name);
  if (found == vertex_of_.end()) refuse("the graph has no vertex named {}", quote(name));
  return found->second;
}

Object Names::read_vertices(std::string_view text) const {
  Object vertices;
  for (std::size_t at = 0; (at = text.find_first_not_of(kBetweenNames, at)) != text.npos;) {
    std::string name;
    bool quoted = false;
    for (; at < text.size() && (quoted || kBetweenNames.find(text[at]) == text.npos); ++at) {
      if (text[at] != '"') {
        name += text[at];
      } else if (quoted && text.substr(at + 1).starts_with('"')) {
        name += text[++at];
      } else {
        quoted = !quoted;
      }
    }
    vertices.push_back(find(name));
  }
  return vertices;
}

std::vector<Graph::Edge> Names::read_edges(std::string_view text) const {
  const Object ends = read_vertices(text);
  if (ends.size() % 2 != 0) refuse("its last edge has one end; write each edge as a-b");
  std::vector<Graph::Edge> edges;
  for (std::size_t i = 0; i < ends.size(); i += 2) edges.push_back({ends[i], ends[i + 1]});
  return edges;
}

}  // namespace rankwise::detail::graphs
