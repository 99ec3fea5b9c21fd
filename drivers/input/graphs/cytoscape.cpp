// Cytoscape's files, which put the kind of an edge between its ends: SIF's `a binds b c`, and the
// table of edges, whose only ends are in names such as `a (binds) b`.

#include <algorithm>
#include <set>

#include "drivers/input/graphs/formats.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::graph_files {
namespace {

std::optional<std::size_t> cytoscape_column(const Table::Row& header, std::string_view names) {
  const auto found = std::ranges::find_if(
      header.cells, [&](const std::string& cell) { return is_among(simplified(cell), names); });
  return found == header.cells.end() ? std::nullopt
                                     : std::optional<std::size_t>(found - header.cells.begin());
}

bool may_start_with_header(Rows rows) {
  const std::vector<std::string>& top = rows[0].cells;
  return top.size() == 3 && std::ranges::none_of(rows.subspan(1), [&](const Table::Row& row) {
           return std::ranges::find_first_of(row.cells, top) != row.cells.end();
         });
}

// From the header on, which titles may precede. None if there is no such header.
Rows cytoscape_rows(const Source& source) {
  constexpr std::size_t kMostTitles = 10;
  const Rows rows = source.table().rows;
  for (std::size_t i = 0; i < std::min(rows.size(), kMostTitles); ++i) {
    if (!cytoscape_column(rows[i], "name sharedname")) continue;
    const auto has_kind = [](const std::string& cell) { return cell.find(" (") != cell.npos; };
    if (cytoscape_column(rows[i], "suid sharedname sharedinteraction") ||
        (i + 1 < rows.size() && cytoscape_column(rows[i], "interaction") &&
         std::ranges::any_of(rows[i + 1].cells, has_kind)) ||
        source.format_is_given) {
      return rows.subspan(i);
    }
  }
  return {};
}

// The places of ` (` and `) `. Names may have parentheses too, so the kind decides if it is known.
std::optional<std::pair<std::size_t, std::size_t>> find_kind(std::string_view edge,
                                                             std::string_view kind) {
  if (const std::size_t open = edge.find(fmt::format(" ({}) ", kind)); open != edge.npos)
    return std::pair(open, open + kind.size() + 2);
  const std::size_t open = edge.find(" (");
  const std::size_t close = edge.find(") ", open);
  if (close == edge.npos || edge.find(" (", close) != edge.npos) return std::nullopt;
  return std::pair(open, close);
}

}  // namespace

bool looks_like_cytoscape_table(const Source& source) { return !cytoscape_rows(source).empty(); }

Listings read_cytoscape_table(const Source& source) {
  const Text& text = source.text;
  const Rows rows = cytoscape_rows(source);
  const auto name = rows.size() < 2 ? std::nullopt : cytoscape_column(rows[0], "name sharedname");
  if (!name) text.refuse_at(0, "Cytoscape's table of edges needs rows under a column 'name'");
  const std::optional<std::size_t> kind =
      cytoscape_column(rows[0], "interaction sharedinteraction");
  NamedEdges graph(text);
  graph.listing.remarks = source.table().report(text);
  for (const Table::Row* title = source.table().rows.data(); title != rows.data(); ++title)
    graph.listing.remark_on_title(title->line);
  for (const Table::Row& row : rows.subspan(1)) {
    const std::vector<std::string_view> words = visible_words(cell_at(row, *name));
    const std::string edge = join({words.begin(), words.end()}, " ");
    const auto place = find_kind(edge, kind ? cell_at(row, *kind) : "");
    if (!place) {
      text.refuse_at(row.line,
                     "{} is not 'SOURCE (INTERACTION) TARGET'; export Cytoscape's table of "
                     "edges, or the network as GraphML",
                     quote(edge));
    }
    Attributes attributes;
    for (std::size_t i = 0; i < std::min(row.cells.size(), rows[0].cells.size()); ++i) {
      if (i != name) attributes[rows[0].cells[i]] = row.cells[i];
    }
    graph.add_edge(edge.substr(0, place->first), edge.substr(place->second + 2), row.line,
                   std::move(attributes));
  }
  return listings_of(std::move(graph).finish());
}

// In SIF the words of the second column are few, and are never ends.
Likeness likeness_to_sif(const Source& source) {
  std::set<std::string_view> sources;
  std::set<std::string_view> kinds;
  std::set<std::string_view> targets;
  std::size_t edges = 0;
  for (const auto& [line, cells] : source.table().rows) {
    if (cells.size() == 2 ||
        (cells.size() > 2 &&
         (is_number(cells[1]) || simplified(cells[1]).empty() || cells.back().starts_with('{')))) {
      return Likeness::no;
    }
    sources.insert(cells[0]);
    if (cells.size() == 1) continue;
    kinds.insert(cells[1]);
    targets.insert(cells.begin() + 2, cells.end());
    edges += cells.size() - 2;
  }
  const auto is_end = [&](auto name) { return sources.contains(name) || targets.contains(name); };
  if (kinds.empty() || std::ranges::any_of(kinds, is_end)) return Likeness::no;
  const bool has_usual_kinds = std::ranges::all_of(kinds, [](auto kind) {
    return is_among(simplified(kind),
                    "pp pd pr rc cr gl pm mp binds interacts interactswith "
                    "activates inhibits regulates");
  });
  if (source.ending == "sif" || (has_usual_kinds && kinds.size() < edges)) return Likeness::yes;
  const bool are_weights = std::ranges::all_of(targets, is_number);
  const bool meet = std::ranges::any_of(targets, [&](auto name) { return sources.contains(name); });
  if (meet && !are_weights && kinds.size() < edges) {
    if (!may_start_with_header(source.table().rows)) return Likeness::yes;
    source.text.refuse_at(
        source.table().rows[0].line,
        "this may be a header or an edge; name the ends 'source' and 'target' in a "
        "header, or add --graph-format sif if it is an edge 'SOURCE KIND TARGET'");
  }
  if (source.table().separator != Table::kBlanks && source.table().separator != '\t')
    return Likeness::no;
  return (meet && 2 * kinds.size() <= edges) || (!are_weights && kinds.size() < targets.size())
             ? Likeness::doubtful
             : Likeness::no;
}

Listings read_sif(const Source& source) {
  NamedEdges graph(source.text);
  graph.listing.remarks = source.table().report(source.text);
  std::set<std::array<std::string_view, 3>> seen;
  for (const auto& [line, cells] : source.table().rows) {
    if (cells.size() == 2) source.text.refuse_at(line, "a line of SIF is 'SOURCE KIND TARGET...'");
    graph.add_vertex(cells[0]);
    for (std::size_t i = 2; i < cells.size(); ++i) {
      // Cytoscape ignores a repeat of the same kind.
      if (seen.insert({cells[0], cells[1], cells[i]}).second)
        graph.add_edge(cells[0], cells[i], line);
    }
  }
  return listings_of(std::move(graph).finish());
}

}  // namespace rankwise::detail::graph_files
