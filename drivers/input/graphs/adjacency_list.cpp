// A vertex and its neighbours on each line: `1: 2 3`, or `1 2 3` as NetworkX writes it.

#include <algorithm>
#include <map>
#include <set>

#include "drivers/input/graphs/formats.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::graph_files {
namespace {

constexpr std::size_t kRowsUnderTitle = 1000;

// Of the colon that ends a line's vertex, if it has one. That in `12:30` or `a b {'w': 1}` is none.
std::size_t colon_in(std::string_view line) {
  const std::size_t start = line.starts_with('"') ? line.find('"', 1) : 0;
  const std::size_t colon = line.find(':', start);
  if (colon == line.npos || colon == 0 || line.find('{') < colon) return line.npos;
  const std::string_view head = trim(line.substr(start, colon - start));
  if (head.starts_with('[') && !head.ends_with(']')) return line.npos;
  if (!head.starts_with('(') && head.find_first_of(",;\t") != head.npos) return line.npos;
  const bool apart = colon + 1 == line.size() || line[colon + 1] == ' ' || line[colon + 1] == '\t';
  const bool lone = line.find(':', colon + 1) == line.npos && words_in(head).size() == 1;
  return apart || lone ? colon : line.npos;
}

// Lines without a colon have no cells.
std::vector<Table::Row> colon_rows(const Text& text) {
  Text heads{text.name, std::vector<std::string>(text.lines.size())};
  Text rests = heads;
  for (std::size_t i = 0; i < text.lines.size(); ++i) {
    std::string_view line = trim_cell(text.lines[i]);
    const std::size_t colon = has_content(line) ? colon_in(line) : line.npos;
    if (colon == line.npos) continue;
    if (line.ends_with(';') || line.ends_with(',')) line.remove_suffix(1);
    heads.lines[i] = line.substr(0, colon);
    std::string_view rest = trim(line.substr(colon + 1));
    if (rest.starts_with('[') && rest.ends_with(']')) rest = rest.substr(1, rest.size() - 2);
    rests.lines[i] = rest;
  }
  // Most lists may be too short to show the separator, so one use decides.
  Table table(rests, ',');
  if (std::ranges::all_of(table.rows, [](auto& row) { return row.cells.size() == 1; })) {
    table = Table(rests, Table::kBlanks);
  }
  std::vector<std::vector<std::string>> cells(text.lines.size() + 1);
  for (Table::Row& row : Table(heads, '\t').rows) cells[row.line] = {std::move(row.cells.front())};
  for (Table::Row& row : table.rows) {
    std::ranges::move(row.cells, std::back_inserter(cells[row.line]));
  }
  std::vector<Table::Row> rows;
  for (std::size_t line = 1; line < cells.size(); ++line) {
    if (has_content(text.lines[line - 1])) rows.push_back({line, std::move(cells[line])});
  }
  return rows;
}

// Those that would be lists without their mark, such as `#7: a b`.
Table colon_comments(const Text& text) {
  Table table;
  for (std::size_t line = 1; line <= text.lines.size(); ++line) {
    const std::string_view comment = trim(text.lines[line - 1]);
    if (!is_comment(comment) || colon_in(comment) == comment.npos) continue;
    const std::vector<std::string_view> cells = pieces_of(comment, ":, \t");
    if (cells.size() > 1) table.comments.push_back({line, {cells.begin(), cells.end()}});
  }
  return table;
}

bool is_numbered(const Table::Row& row) {
  return !row.cells.empty() && std::ranges::all_of(row.cells, is_integer);
}

// A title has no colon, or has words above lists of numbers.
Rows without_titles(Rows rows) {
  while (!rows.empty() && rows.front().cells.empty()) rows = rows.subspan(1);
  if (rows.size() < 2) return rows;
  const std::vector<std::string>& top = rows[0].cells;
  const Rows next = rows.subspan(1, std::min(rows.size() - 1, kRowsUnderTitle));
  return is_integer(top[top.size() > 1 ? 1 : 0]) || !std::ranges::all_of(next, is_numbered)
             ? rows
             : rows.subspan(1);
}

// A word alone on the first line, and nowhere else, is a title or a vertex without edges.
bool starts_with_lone_word(Rows rows) {
  return rows.size() > 1 && rows[0].cells.size() == 1 && !is_numeral(rows[0].cells[0]) &&
         std::ranges::none_of(rows.subspan(1), [&](const Table::Row& row) {
           return std::ranges::count(row.cells, rows[0].cells[0]) > 0;
         });
}

// As listg prints it: `  0 : 1 2;`. It lists an undirected edge from both ends.
bool is_nautys(std::string_view line) {
  return line.ends_with(';') && line.find(" : ") != line.npos && line.find(',') == line.npos;
}

// Where some vertices have no line: rows of unequal length, whose later cells are vertices too.
Likeness likeness_to_short_lists(Rows rows, char separator) {
  const std::vector<std::string>& top = rows[0].cells;
  const bool may_be_sizes = is_integer(top[0]) && (top.size() < 3 || top[0] == top[1]);
  const Rows lists = rows.subspan(may_be_sizes ? 1 : 0);
  if (std::ranges::all_of(lists,
                          [&](auto& row) { return row.cells.size() == lists[0].cells.size(); })) {
    return Likeness::no;
  }
  std::map<std::string_view, std::size_t> ends;
  for (const auto& [line, cells] : rows) {
    ++ends[cells[0]];
    if (cells.size() > 1) ++ends[cells[1]];
  }
  bool any_known = false;
  bool all_known = true;
  for (const auto& [line, cells] : lists) {
    for (std::size_t i = 2; i < cells.size(); ++i) {
      any_known = any_known || ends.contains(cells[i]);
      all_known = all_known && ends.contains(cells[i]) && ends[cells[1]] > 1;
    }
  }
  if (std::ranges::all_of(rows, is_numbered)) return any_known ? Likeness::doubtful : Likeness::no;
  // Between blanks, a longer word that comes only once may start a title.
  const bool may_be_title =
      (separator == Table::kBlanks || top.size() == 1) && top[0].size() > 2 && ends[top[0]] == 1;
  return any_known && all_known && !may_be_title &&
                 std::ranges::none_of(ends, [](auto& end) { return is_numeral(end.first); })
             ? Likeness::yes
             : Likeness::no;
}

Listing read_lists(Rows all_rows, const Text& text) {
  Listing listing{.opposites = Listing::Opposites::one_if_any, .may_be_arcs = true};
  const Rows rows = without_titles(all_rows);
  for (const Table::Row& row : all_rows.first(all_rows.size() - rows.size())) {
    listing.remark_on_title(row.line);
  }
  if (starts_with_lone_word(rows) && text.lines[rows[0].line - 1].find(':') == std::string::npos) {
    listing.remarks.push_back(fmt::format(
        "line {} is a vertex without edges, so if it is a title, put # before it", rows[0].line));
  }
  if (std::ranges::all_of(rows,
                          [&](auto& row) { return is_nautys(trim(text.lines[row.line - 1])); })) {
    listing.opposites = Listing::Opposites::one_if_mirrored;
  }
  Labels labels;
  const bool numbered = std::ranges::all_of(
      rows, [](auto& row) { return !row.cells.empty() && is_integer(row.cells.front()); });
  for (const auto& [line, cells] : rows) {
    if (cells.empty()) text.refuse_at(line, "it has no colon; write 'VERTEX: NEIGHBOURS'");
    if (cells.size() == 2 && is_numeral(cells[1]) && words_in(cells[0]).size() == 3 &&
        is_among(words_in(cells[0])[1], "- -- -> – → to")) {
      text.refuse_at(line, "this may be an edge and its weight; write it as 'U V WEIGHT'");
    }
    const Symbol from = labels.vertex(cells.front());
    for (const std::string& cell : std::span(cells).subspan(1)) {
      if (numbered && rows.size() > 1 && !cell.empty() && !is_integer(cell)) {
        text.refuse_at(line, "{} is not a vertex's number; for weights, use an edge list",
                       quote(cell));
      }
      if (cell == "->" || cell == "--") {
        text.refuse_at(line, "{} is no vertex; write 'U -> V, W' or 'U: V W' on every line",
                       quote(cell));
      }
      if (!cell.empty()) listing.add({from, labels.vertex(cell), line});
    }
  }
  std::move(labels).apply(listing);
  return listing;
}

}  // namespace

bool has_colon_lists(const Source& source) {
  const std::vector<std::string_view> lines = source.first_lines();
  const auto has_colon = [](std::string_view line) {
    return colon_in(line) != line.npos &&
           (!line.starts_with('(') || find_outside(line, ":") != line.npos);
  };
  return 2 * std::ranges::count_if(lines, has_colon) > std::ssize(lines);
}

Likeness likeness_to_adjacency_list(const Source& source) {
  const Rows rows = without_titles(source.table().rows);
  std::set<std::string_view> heads;
  std::size_t narrowest = SIZE_MAX;
  std::size_t widest = 0;
  for (const auto& [line, cells] : rows) {
    if (cells.front().empty() || !heads.insert(cells.front()).second) return Likeness::no;
    narrowest = std::min(narrowest, cells.size());
    widest = std::max(widest, cells.size());
  }
  std::set<std::pair<std::string_view, std::string_view>> arcs;
  for (const auto& [line, cells] : rows) {
    for (const std::string& cell : std::span(cells).subspan(1)) {
      if (!heads.contains(cell)) return likeness_to_short_lists(rows, source.table().separator);
      arcs.emplace(cells.front(), cell);
    }
  }
  // So each vertex has a line of its own. A lone number at the top is rather the size.
  if (widest < 2 || (widest == 2 && narrowest == 2)) return Likeness::no;
  if (rows[0].cells.size() == 1 && natural_in(rows[0].cells[0]) >= std::ssize(rows) - 1) {
    return widest == 2 ? Likeness::no : Likeness::doubtful;
  }
  if (starts_with_lone_word(rows)) {
    if (std::ranges::all_of(rows.subspan(1), [](auto& row) { return row.cells.size() == 2; }))
      return Likeness::no;
    if (rows[0].line == 1 && rows[0].cells[0].size() > 2) {
      source.text.refuse_at(1,
                            "this may be a title or a vertex without edges; put # before it, or "
                            "add --graph-format adjacency-list");
    }
  }
  if (narrowest == 1 || !std::ranges::all_of(heads, is_numeral)) return Likeness::yes;
  const bool mirrored =
      std::ranges::all_of(arcs, [&](auto arc) { return arcs.contains({arc.second, arc.first}); });
  if (narrowest != widest) return mirrored || widest > 3 ? Likeness::yes : Likeness::doubtful;
  if (widest > 3) return mirrored ? Likeness::yes : Likeness::doubtful;
  // Three rows are a triangle either way, unless as edges two of them are the same.
  const auto next = [&](std::size_t row) { return rows[row].cells[1]; };
  const bool triangle = rows.size() == 3 && std::set{next(0), next(1), next(2)}.size() == 3;
  return mirrored && !triangle ? Likeness::doubtful : Likeness::no;
}

Listings read_adjacency_list(const Source& source) {
  std::vector<Table::Row> own;
  if (has_colon_lists(source)) {
    own = colon_rows(source.text);
  } else if (source.table().separator == Table::kBlanks && source.script() == nullptr &&
             std::ranges::all_of(source.table().rows,
                                 [](auto& row) { return row.cells.size() == 1; })) {
    own = Table(source.text, ',').rows;  // `1,2` passed for a number
  }
  Rows rows = own.empty() ? source.table().rows : own;
  std::vector<Listing> all;
  while (!rows.empty()) {
    // The next graph starts with the same vertex again, after an empty line or a title.
    const Rows lists = without_titles(rows);
    std::size_t end = lists.empty() ? rows.size() : rows.size() - lists.size() + 1;
    for (; end < rows.size(); ++end) {
      const std::size_t start = end + (rows[end].cells.empty() && end + 1 < rows.size() ? 1 : 0);
      if (rows[start].line > rows[end - 1].line + 1 && !rows[start].cells.empty() &&
          rows[start].cells.front() == lists.front().cells.front()) {
        break;
      }
    }
    all.push_back(read_lists(rows.first(end), source.text));
    rows = rows.subspan(end);
  }
  if (!all.empty()) {
    Table table = has_colon_lists(source) ? colon_comments(source.text) : source.table();
    if (!own.empty()) table.rows = std::move(own);
    std::erase_if(table.rows, [](const Table::Row& row) { return row.cells.empty(); });
    std::ranges::move(table.report(source.text), std::back_inserter(all[0].remarks));
  }
  return listings_of(std::move(all));
}

}  // namespace rankwise::detail::graph_files
