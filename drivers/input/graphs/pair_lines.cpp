// Lines that hold many edges: `1 2  1 3  1 4`. Each is a graph, or all are one. Or two lines
// have an edge in each column, as in PyTorch's `edge_index`.

#include <algorithm>
#include <cmath>
#include <set>

#include "drivers/input/graphs/formats.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::graph_files {
namespace {

using Ends = std::vector<std::string_view>;

// The ends of `a b c d`, `a-b c-d` or `a b, c d`, one after another.
Ends ends_in(std::string_view line) {
  Ends ends;
  for (const std::string_view word : pieces_of(line, " \t,;")) {
    const Ends both = pieces_of(word, "-");
    ends.insert(ends.end(), both.begin(), both.end());
  }
  return ends;
}

// The gaps between pairs are unlike those inside them.
bool is_in_pairs(const Ends& ends) {
  const auto gap = [&](std::size_t i) {
    return std::string_view(std::to_address(ends[i - 1].end()), std::to_address(ends[i].begin()));
  };
  if (ends.size() % 2 != 0) return false;
  for (std::size_t i = 1; i < ends.size(); ++i) {
    if (gap(i) != gap(2 - i % 2) || gap(1).size() > 1) return false;
  }
  return ends.size() <= 2 ||
         (gap(1) != gap(2) && (gap(1) == "-" || gap(1) == " " || gap(1) == ","));
}

void add_pairs_of(NamedEdges& graph, const Text& text, std::size_t line) {
  std::string plain = text.lines[line - 1];
  std::ranges::replace_if(
      plain, [](char c) { return std::string_view("()[]{}").find(c) != std::string_view::npos; },
      ' ');
  const Ends ends = ends_in(plain);
  if (ends.size() % 2 != 0) text.refuse_at(line, "its last edge has only one end");
  for (std::size_t i = 0; i < ends.size(); i += 2) graph.add_edge(ends[i], ends[i + 1], line);
}

bool are_two_even_rows(Rows rows) {
  return rows.size() == 2 && rows[0].cells.size() == rows[1].cells.size();
}

bool have_row_labels(Rows rows) {
  return is_among(simplified(rows[0].cells[0] + rows[1].cells[0]), "sourcetarget fromto srcdst");
}

}  // namespace

// One graph would not have an edge on several lines, but a list of graphs mostly does.
Likeness likeness_to_graph_per_line(const Source& source) {
  std::set<std::pair<std::string_view, std::string_view>> edges;
  std::size_t widest = 0;
  std::size_t repeats = 0;
  bool all_meet = true;
  bool are_spaced = true;
  for (const std::string& line : source.text.lines) {
    if (!has_content(line)) continue;
    const Ends ends = ends_in(line);
    if (!is_in_pairs(ends)) return Likeness::no;
    if (line.find_first_of("([{") != line.npos) return Likeness::no;
    are_spaced =
        are_spaced && line.find("  ") != line.npos && line.find_first_of("-,") == line.npos;
    widest = std::max(widest, ends.size());
    all_meet =
        all_meet && (ends.size() == 2 || std::set(ends.begin(), ends.end()).size() < ends.size());
    for (std::size_t i = 0; i < ends.size(); i += 2)
      repeats += edges.emplace(ends[i], ends[i + 1]).second ? 0 : 1;
  }
  // Two pairs may be two names, or an edge with two values.
  if (!all_meet || widest < 4) return Likeness::no;
  if (widest == 4) return are_spaced ? Likeness::doubtful : Likeness::no;
  return repeats > 0 ? Likeness::yes : Likeness::doubtful;
}

Listings read_graph_per_line(const Source& source) {
  const Text& text = source.text;
  std::vector<std::size_t> lines;
  for (std::size_t line = 1; line <= text.lines.size(); ++line) {
    if (has_content(text.lines[line - 1])) lines.push_back(line);
  }
  const std::size_t size = lines.size();
  return {size, [&text, lines = std::move(lines)](std::size_t index) {
            NamedEdges graph(text);
            add_pairs_of(graph, text, lines[index]);
            return std::move(graph).finish();
          }};
}

Listings read_pairs(const Source& source) {
  NamedEdges graph(source.text);
  for (std::size_t line = 1; line <= source.text.lines.size(); ++line) {
    if (has_content(source.text.lines[line - 1])) add_pairs_of(graph, source.text, line);
  }
  return listings_of(std::move(graph).finish());
}

Likeness likeness_to_edge_index(const Source& source) {
  const Rows rows = source.table().rows;
  if (!are_two_even_rows(rows) || rows[0].cells.size() < 3 || source.spells_edges())
    return Likeness::no;
  const Script* const script = source.script();
  if (script != nullptr && script->statements[0].name.ends_with("edgeindex")) return Likeness::yes;
  if (have_row_labels(rows)) return Likeness::yes;
  const std::size_t width = rows[0].cells.size();
  const bool is_array =
      script != nullptr && Call(script->statements[0].value).calls("array tensor");
  if (width == 3 && !is_array) return Likeness::no;
  std::set<std::string_view> cells(rows[0].cells.begin(), rows[0].cells.end());
  cells.insert(rows[1].cells.begin(), rows[1].cells.end());
  if (script != nullptr && std::ranges::none_of(cells, is_numeral))
    return width > 3 ? Likeness::doubtful : Likeness::no;
  if (!std::ranges::all_of(cells, is_numeral) || likeness_to_graph_per_line(source) != Likeness::no)
    return Likeness::no;
  // An edge may have a weight and a time, but those are seldom the numbers of vertices too.
  const bool are_vertices = std::ranges::all_of(cells, [&](auto cell) {
    const double value = real_in(cell).value_or(-1);
    return value >= 0 && value <= static_cast<double>(cells.size()) && value == std::floor(value);
  });
  return is_array && width > 3 && are_vertices ? Likeness::yes : Likeness::doubtful;
}

Listings read_edge_index(const Source& source) {
  const Rows rows = source.table().rows;
  if (!are_two_even_rows(rows))
    source.text.refuse_at(0, "it must be two rows of one length, with an edge in each column");
  NamedEdges graph(source.text);
  graph.listing.remarks = source.table().report(source.text);
  for (std::size_t i = have_row_labels(rows) ? 1 : 0; i < rows[0].cells.size(); ++i) {
    if (rows[0].cells[i].empty() || rows[1].cells[i].empty())
      source.text.refuse_at(rows[0].line, "an edge needs two ends, and column {} lacks one", i + 1);
    graph.add_edge(rows[0].cells[i], rows[1].cells[i], rows[0].line);
  }
  return listings_of(std::move(graph).finish());
}

}  // namespace rankwise::detail::graph_files
