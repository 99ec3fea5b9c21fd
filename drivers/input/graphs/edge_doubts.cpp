#include "drivers/input/graphs/edge_doubts.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "kernels/base/words.hpp"

namespace rankwise::detail::graph_files {
namespace {

// `1-2`, `1 2` or `a -> b`.
bool is_edge(std::string_view name) {
  const std::size_t gap = name.find_first_of("- ", 1);
  return gap != name.npos &&
         ((is_integer(name.substr(0, gap)) && is_integer(name.substr(gap + 1))) ||
          name.find(" -> ") != name.npos || name.find(" -- ") != name.npos);
}

// As in `a b, b c`: the cells have two words each, and meet in those, but never as a whole.
bool are_pairs_of_names(Rows rows) {
  std::set<std::string_view> cells;
  std::set<std::string_view> words;
  for (const Table::Row& row : rows) {
    for (const std::string& cell : row.cells) {
      const std::vector<std::string_view> pair = words_in(cell);
      if (pair.size() != 2 || cell.starts_with('(') || !cells.insert(cell).second) return false;
      words.insert(pair.begin(), pair.end());
    }
  }
  return words.size() < 2 * cells.size();
}

// As in `a-b, b-c, c-a.`: the last name is new, and is another with a full stop after it.
bool ends_as_sentence(Rows rows, std::size_t to) {
  const std::string_view last = cell_at(rows.back(), to);
  if (!last.ends_with('.') || is_numeral(last)) return false;
  const auto uses = [&](std::string_view name) {
    std::ptrdiff_t count = 0;
    for (const Table::Row& row : rows) count += std::ranges::count(row.cells, name);
    return count;
  };
  return uses(last) == 1 && uses(last.substr(0, last.size() - 1)) > 0;
}

// `a-b 5` or `(1,2) 5`.
bool is_edge_and_weight(const Table::Row& row) {
  const Literal ends(row.cells[0]);
  return row.cells.size() == 2 && is_numeral(row.cells[1]) &&
         (ends.is_list() ? ends.items().size() : pieces_of(row.cells[0], "-").size()) == 2;
}

// Under `city,x,y`, or as TSPLIB's `1 565.0 575.0`.
bool are_points(const EdgeColumns& columns) {
  const std::vector<std::string>& header = columns.header;
  if (!header.empty()) {
    return !columns.remark.empty() && columns.to + 1 < header.size() &&
           is_among(simplified(header[columns.to] + header[columns.to + 1]),
                    "xy latlon latlng latlong lonlat latitudelongitude longitudelatitude");
  }
  return columns.body.size() > 2 && counts_rows(columns.body, 0) &&
         std::ranges::all_of(columns.body, [](const Table::Row& row) {
           return row.cells.size() == 3 && is_numeral(row.cells[1]) && !is_integer(row.cells[1]);
         });
}

// The input of a contest's problem, which has no header, may also end with `0 0`.
bool ends_with_footer(const EdgeColumns& columns) {
  const Rows rows = columns.body;
  const std::vector<std::string>& last = rows.back().cells;
  const bool is_mark =
      may_be_footer(rows.back()) || (columns.header.empty() && is_among(last[0], "0 -1") &&
                                     std::ranges::count(last, last[0]) == std::ssize(last));
  return is_mark && rows.size() > 2 &&
         std::ranges::none_of(rows.first(rows.size() - 1), [&](auto& row) {
           return row.cells[0] == last[0] || cell_at(row, 1) == last[0];
         });
}

// Where a paragraph repeats an edge of an earlier one, though none repeats its own; else 0.
std::size_t start_of_second_graph(Rows rows, std::size_t to) {
  std::vector<std::size_t> starts = {0};
  for (std::size_t i = 1; i <= rows.size(); ++i) {
    if (i < rows.size() && rows[i].line <= rows[i - 1].line + 1) continue;
    if (i - starts.back() < 2) return 0;
    starts.push_back(i);
  }
  std::map<std::pair<std::string_view, std::string_view>, std::size_t> paragraph_of;
  std::size_t line = 0;
  for (std::size_t p = 0; starts.size() > 2 && p + 1 < starts.size(); ++p) {
    for (const Table::Row& row : rows.subspan(starts[p], starts[p + 1] - starts[p])) {
      const auto [edge, is_new] = paragraph_of.try_emplace({row.cells[0], cell_at(row, to)}, p);
      if (is_new) continue;
      if (std::exchange(edge->second, p) == p) return 0;
      if (line == 0) line = rows[starts[p]].line;
    }
  }
  return line;
}

bool has_stray_bracket(std::string_view name) {
  return std::ranges::count(name, '[') != std::ranges::count(name, ']');
}

}  // namespace

void require_one_edge_a_row(const EdgeColumns& columns, const Text& text) {
  const Rows rows = columns.body;
  if (rows.empty() || !columns.header.empty()) return;
  const auto doubt = [&](const Table::Row& row, std::string_view what) {
    text.refuse_at(row.line,
                   "{}; write one edge 'U V' on each line, or add --graph-format pairs if all "
                   "cells are ends, graph-per-line for a graph on each line, or edge-list if only "
                   "the first two cells are",
                   what);
  };
  const std::size_t third = columns.to + 1;
  for (const Table::Row& row : rows) {
    if (has_stray_bracket(row.cells[0]) || has_stray_bracket(cell_at(row, columns.to))) {
      doubt(row, "a bracket would be part of a vertex's name");
    }
    if (row.cells.size() <= third || row.cells.back().starts_with('{')) continue;
    if (Literal(row.cells[0]).is_list() && row.cells[third].starts_with(row.cells[0][0]))
      doubt(row, "this may be several edges");
    // A weight and a time may follow the ends.
    if ((rows.size() == 1 && (row.cells.size() > third + 1 || !is_numeral(row.cells[third]))) ||
        (row.cells.size() > third + 2 && std::ranges::all_of(row.cells, is_integer))) {
      doubt(row, "this may be several edges");
    }
  }
  if (ends_as_sentence(rows, columns.to)) {
    doubt(rows.back(), "the full stop would be part of a vertex's name");
  }
  if (std::ranges::all_of(rows, [](auto& row) { return is_edge(row.cells[0]); }) ||
      (rows.size() > 1 && std::ranges::all_of(rows, is_edge_and_weight)) ||
      are_pairs_of_names(rows)) {
    doubt(rows[0], quote(rows[0].cells[0]) + " may be an edge or a vertex");
  }
}

void require_only_edges(const EdgeColumns& columns, const Text& text) {
  const Rows rows = columns.body;
  if (rows.empty()) return;
  const auto doubt = [&](std::size_t line, std::string_view what) {
    text.refuse_at(line, "{}, or add --graph-format edge-list if every row is an edge of one graph",
                   what);
  };
  if (are_points(columns))
    doubt(rows[0].line, "these may be points; for their distances give a whole TSPLIB file");
  if (ends_with_footer(columns)) doubt(rows.back().line, "this may only end the list; delete it");
  if (!columns.header.empty()) return;
  if (const std::size_t line = start_of_second_graph(rows, columns.to))
    doubt(line, "another graph may start here; give each graph a file");
}

bool may_be_footer(const Table::Row& row) {
  const std::vector<std::string_view> first = words_in(row.cells.front());
  const std::vector<std::string_view> last = words_in(row.cells.back());
  if (first.empty() || last.empty()) return false;
  return row.cells[0].ends_with(':') ||
         (row.cells.size() == 1 && is_among(simplified(row.cells[0]), "end eof")) ||
         ((names_total(first.front()) || names_total(row.cells[0])) && is_numeral(last.back()));
}

void check_comments(Listing& listing, const Source& source) {
  const auto comments = source.top_comments();
  for (std::size_t line = 1; line <= comments.size(); ++line) {
    const std::vector<std::string_view> words = words_in(comments[line - 1]);
    // SNAP's `# Nodes: 4 Edges: 3`, or KONECT's `% 3 4 4`.
    const bool is_konects =
        line == 2 && words.size() == 4 && words[0] == "%" && words[2] == words[3];
    if (words.size() > 2 && (words[1] == "Nodes:" || is_konects) &&
        natural_in(words[2]).value_or(listing.vertices) != listing.vertices) {
      listing.remarks.push_back(fmt::format("line {} says {} vertices, but the edges meet {}", line,
                                            words[2], listing.vertices));
    }
  }
}

}  // namespace rankwise::detail::graph_files
