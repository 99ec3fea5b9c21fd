#include "drivers/input/graphs/edge_sizes.hpp"

#include <algorithm>
#include <set>

#include "drivers/input/graphs/edge_columns.hpp"

namespace rankwise::detail::graph_files {
namespace {

std::set<std::string_view> labels_in(Rows rows) {
  std::set<std::string_view> labels;
  for (const Table::Row& row : rows) labels.insert({cell_at(row, 0), cell_at(row, 1)});
  return labels;
}

// 0 or 1, if the labels number n vertices from there.
std::optional<int> first_number(const std::set<std::string_view>& labels, std::int64_t n) {
  const int first = labels.contains("0") ? 0 : 1;
  const auto fits = [&](std::string_view label) {
    const std::optional<std::int64_t> number = natural_in(label);
    return number && *number - first < n && std::to_string(*number) == label;
  };
  return std::ranges::all_of(labels, fits) ? std::optional(first) : std::nullopt;
}

bool lists_both_ways(Rows rows) {
  std::set<std::pair<std::string_view, std::string_view>> arcs;
  for (const Table::Row& row : rows) arcs.emplace(cell_at(row, 0), cell_at(row, 1));
  return std::ranges::all_of(arcs,
                             [&](auto arc) { return arcs.contains({arc.second, arc.first}); });
}

bool has_so_many(Rows rows, std::int64_t edges) {
  return std::ssize(rows) == edges ||
         (rows.size() % 2 == 0 && std::ssize(rows) / 2 == edges && lists_both_ways(rows));
}

// Of a first row that is two numbers, or three of which two are the same.
Likeness likeness_to_sizes(Rows rows) {
  const std::vector<std::string>& top = rows.front().cells;
  const Rows below = rows.subspan(1);
  if (below.empty()) return Likeness::no;
  const std::int64_t n = natural_in(top.front()).value_or(INT64_MAX);
  const std::int64_t m = natural_in(top.back()).value_or(INT64_MAX);
  const bool stands_out = std::ranges::none_of(below, [&](const Table::Row& row) {
    return row.cells.size() == top.size() && is_numeral(row.cells.front());
  });
  if (!has_so_many(below, m)) {
    // The file may be cut short, if n is the highest vertex below and m is well beyond it.
    const bool beyond = m > n && m > std::ssize(below) && n > 2 && below.size() > 2 &&
                        !first_number(labels_in(below), n - 1) &&
                        first_number(labels_in(below), n) && m > n + 1;
    return beyond || (stands_out && below.size() > 1 && top.size() == 2 &&
                      first_number(labels_in(below), n))
               ? Likeness::doubtful
               : Likeness::no;
  }
  const std::set<std::string_view> labels = labels_in(below);
  const bool are_names = std::ranges::none_of(labels, is_integer) && std::ssize(labels) == n;
  if (!first_number(labels, n) && !are_names) return Likeness::no;
  if (stands_out) return Likeness::yes;
  if (m == 1 && n > 2) return Likeness::no;
  if (lists_both_ways(rows) && top[0] != top[1]) return Likeness::no;
  // As an edge, it would be a loop, a repeat, or the only one at the highest vertex.
  const bool repeats = std::ranges::any_of(below, [&](const Table::Row& row) {
    return cell_at(row, 0) == top[1] && cell_at(row, 1) == top[0];
  });
  return top[0] == top[1] || m > n || (repeats && below.size() > 2) ? Likeness::yes
                                                                    : Likeness::doubtful;
}

}  // namespace

bool may_be_edge_sizes(Rows rows) {
  const std::vector<std::string>& top = rows.front().cells;
  if (top.size() > 2 || !std::ranges::all_of(top, is_integer)) return false;
  if (top.size() == 2) return likeness_to_sizes(rows) != Likeness::no;
  return first_number(labels_in(rows.subspan(1)), natural_in(top[0]).value_or(0)).has_value();
}

std::optional<EdgeSizes> take_edge_sizes(Rows& rows, bool promised, const Source& source) {
  const Text& text = source.text;
  const auto is_sizes = [](const std::vector<std::string>& cells) {
    return std::ranges::all_of(cells, is_integer) && !cells[0].starts_with('-') &&
           (cells.size() <= 2 || (cells.size() == 3 && cells[0] == cells[1]));
  };
  if (rows.empty() || !is_sizes(rows.front().cells)) {
    if (!promised) return std::nullopt;
    text.refuse_at(rows.empty() ? 0 : rows.front().line, "it must start with 'VERTICES EDGES'");
  }
  const auto& [line, top] = rows.front();
  if (top.size() > 1 && !promised) {
    // One of a program's list of pairs is an edge like the rest.
    if (source.script() != nullptr) return std::nullopt;
    const Likeness likeness = source.format_is_given ? Likeness::no : likeness_to_sizes(rows);
    if (likeness == Likeness::no) return std::nullopt;
    if (likeness == Likeness::doubtful) {
      text.refuse_at(line,
                     "this may be an edge, or the numbers of vertices and edges; add "
                     "--graph-format edge-list or --graph-format counted-edge-list");
    }
  }
  std::string_view edges = top.size() > 1 ? top.back() : std::string_view();
  rows = rows.subspan(1);
  if (edges.empty() && !rows.empty() && rows[0].cells.size() == 1 && is_sizes(rows[0].cells)) {
    edges = rows[0].cells[0];
    rows = rows.subspan(1);
  }
  const Sizes sizes = declared_sizes(top[0], edges.empty() ? "0" : edges, text, line);
  if (!edges.empty() && !has_so_many(rows, sizes.entries)) {
    text.refuse_at(line, "it promises {} edges, but {} follow; if they are right, correct it",
                   sizes.entries, rows.size());
  }
  // Some files give only the number of edges, and then no vertex is without one.
  if (edges.empty() && std::ssize(rows) == sizes.vertices && !promised &&
      std::ssize(labels_in(rows)) < sizes.vertices) {
    text.refuse_at(line,
                   "this may count the vertices or the edges; add --graph-format "
                   "counted-edge-list for vertices, or put # before it");
  }
  return EdgeSizes{line, sizes.vertices};
}

void add_declared_vertices(const EdgeSizes& sizes, Rows rows, Labels& labels, const Text& text) {
  const std::set<std::string_view> used = labels_in(rows);
  if (std::ssize(used) == sizes.vertices) return;
  const std::optional<int> first = first_number(used, sizes.vertices);
  if (!first) {
    text.refuse_at(sizes.line,
                   "it promises {} vertices, but the edges have {}, not all numbered within that; "
                   "correct it, or put # before it",
                   sizes.vertices, used.size());
  }
  for (Symbol vertex = 0; vertex < sizes.vertices; ++vertex) {
    labels.vertex(std::to_string(vertex + *first));
  }
}

}  // namespace rankwise::detail::graph_files
