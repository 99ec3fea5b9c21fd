// The Trivial Graph Format: lines `ID LABEL`, a line `#`, and lines `ID ID LABEL`.

#include <algorithm>
#include <set>

#include "drivers/input/graphs/formats.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::graph_files {
namespace {

struct TrivialGraph {
  std::vector<Table::Row> nodes;  // an id and a label
  std::vector<Table::Row> edges;  // two ids and a label

  explicit TrivialGraph(const Text& text) {
    bool is_below = false;
    for (std::size_t line = 1; line <= text.lines.size(); ++line) {
      std::string_view rest = trim_cell(text.lines[line - 1]);
      if (rest == "#" && !nodes.empty()) is_below = true;
      if (!has_content(rest)) continue;
      Table::Row& row = (is_below ? edges : nodes).emplace_back(Table::Row{line, {}});
      while (row.cells.size() < (is_below ? 2 : 1)) {
        const std::string& id = row.cells.emplace_back(rest.substr(0, rest.find_first_of(" \t")));
        rest = trim(rest.substr(id.size()));
      }
      row.cells.emplace_back(rest);
    }
  }
};

}  // namespace

Likeness likeness_to_tgf(const Source& source) {
  const std::vector<std::string>& lines = source.text.lines;
  const auto first = std::ranges::find_if(lines, has_content);
  if (std::none_of(first, lines.end(), [](auto& line) { return trim(line) == "#"; }))
    return Likeness::no;
  const auto [nodes, edges] = TrivialGraph(source.text);
  std::set<std::string_view> ids;
  for (const Table::Row& node : nodes) {
    if (!ids.insert(node.cells[0]).second) return Likeness::no;
  }
  const auto known = std::ranges::count_if(edges, [&](const Table::Row& edge) {
    return ids.contains(edge.cells[0]) && ids.contains(edge.cells[1]);
  });
  if (2 * known <= std::ssize(edges)) return Likeness::no;
  // Above a bare comment, an edge list has pairs too, but they meet.
  const auto is_edge = [&](const Table::Row& node) {
    const std::string_view second =
        std::string_view(node.cells[1]).substr(0, node.cells[1].find(' '));
    return second != node.cells[0] && ids.contains(second);
  };
  if (std::ranges::none_of(nodes, is_edge)) return Likeness::yes;
  return known == std::ssize(edges) ? Likeness::doubtful : Likeness::no;
}

Listings read_tgf(const Source& source) {
  const Text& text = source.text;
  const auto [nodes, edges] = TrivialGraph(text);
  Spellings labels;
  for (const Table::Row& node : nodes) {
    if (!node.cells[1].empty()) labels.number(node.cells[1]);
  }
  NamedEdges graph(text);
  std::map<std::string_view, std::string_view> name_of;
  for (const auto& [line, cells] : nodes) {
    const std::string& name = cells[labels.names.size() == nodes.size() ? 1 : 0];
    if (!name_of.emplace(cells[0], name).second)
      text.refuse_at(line, "TGF has the id {} twice; is the line '#' missing?", quote(cells[0]));
    graph.add_vertex(name);
  }
  for (const auto& [line, cells] : edges) {
    if (!name_of.contains(cells[0]) || !name_of.contains(cells[1]))
      text.refuse_at(line, "in TGF an edge is two of the ids that stand above the line '#'");
    graph.add_edge(name_of[cells[0]], name_of[cells[1]], line, {{"label", cells[2]}});
  }
  return listings_of(std::move(graph).finish());
}

}  // namespace rankwise::detail::graph_files
