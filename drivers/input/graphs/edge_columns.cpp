#include "drivers/input/graphs/edge_columns.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "drivers/input/printout.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::graph_files {
namespace {

constexpr std::size_t kMostRowsAbove = 10;

constexpr std::string_view kSourceWords = "source from src origin start tail parent sender";
constexpr std::string_view kTargetWords =
    "target to dst dest destination tgt sink end head child receiver recipient";
constexpr std::string_view kPrerequisiteWords =
    "predecessor predecessors prerequisite prerequisites dependency dependencies dependson "
    "requires needs";
constexpr std::string_view kLowerWords =
    "lower low smaller lesser less min below bottom covered before earlier subset divisor "
    "element";
constexpr std::string_view kUpperWords =
    "upper high higher larger greater bigger more max above top cover coveredby successor after "
    "later dependent task superset multiple";

bool names_a_kind(std::string_view name) {
  return is_among(simplified(name), "interaction interactiontype relation relationship type");
}

// The first column named like `source`, `Source ID` or `from_node`, by the earliest of the words.
std::optional<std::size_t> column_named(const std::vector<std::string>& header,
                                        std::string_view words) {
  std::map<std::string, std::size_t> place_of;
  for (std::size_t i = 0; i < header.size(); ++i) place_of.emplace(simplified(header[i]), i);
  for (const std::string_view word : words_in(words)) {
    for (const std::string_view rest : {"", "id", "node", "nodeid", "vertex", "name", "label",
                                        "city", "station", "element", "task"}) {
      std::size_t first = header.size();
      for (const std::string& name :
           {std::string(word).append(rest), std::string(rest).append(word)}) {
        if (const auto found = place_of.find(name); found != place_of.end())
          first = std::min(first, found->second);
      }
      if (first < header.size()) return first;
    }
  }
  return std::nullopt;
}

// Whether another row has this as an end. A header may come again where files were joined.
bool recurs(const Table::Row& row, std::size_t place, Rows below, std::size_t from,
            std::size_t to) {
  const std::string_view label = cell_at(row, place);
  return std::ranges::any_of(below, [&](const Table::Row& other) {
    return (cell_at(other, from) == label || cell_at(other, to) == label) &&
           other.cells != row.cells;
  });
}

// Such as `node1, node2` or `City A, City B`, where the vertices are not named so too.
bool are_twins(const Table::Row& row, std::size_t place, Rows below) {
  const std::string a = simplified(cell_at(row, place));
  const std::string b = simplified(cell_at(row, place + 1));
  if (a.empty() || a.size() != b.size() || below.empty()) return false;
  if ((a == "u" && b == "v") || (a == "i" && b == "j")) return below.size() > 2;
  const std::string stem = a.substr(0, a.size() - 1);
  const std::string last = {a.back(), b.back()};
  return !stem.empty() && !is_integer(stem) && b.starts_with(stem) &&
         (last == "12" || last == "ab" || last == "uv" || last == "ij") &&
         !simplified(cell_at(below.front(), place)).starts_with(stem);
}

// Of `ID,Task,Predecessors`, that column whose cells the predecessors are most often.
std::optional<std::size_t> task_column(const Table::Row& header, std::size_t needed, Rows below) {
  std::optional<std::size_t> best;
  std::ptrdiff_t most = -1;
  for (const std::string_view word :
       words_in("successor dependent task activity course job step element id name")) {
    const std::optional<std::size_t> place = column_named(header.cells, word);
    if (!place) continue;
    std::set<std::string_view> names;
    for (const Table::Row& row : below) names.insert(cell_at(row, *place));
    names.erase("");
    const auto uses = std::ranges::count_if(
        below, [&](auto& row) { return names.contains(cell_at(row, needed)); });
    if (uses > most) best = place;
    most = std::max(most, uses);
  }
  return best;
}

// If `row` names the columns of both ends.
bool take_header(const Table::Row& row, Rows below, bool of_poset, EdgeColumns& columns) {
  auto from = column_named(row.cells, kSourceWords);
  auto to = column_named(row.cells, kTargetWords);
  if (of_poset) {
    auto lower = column_named(row.cells, kLowerWords);
    auto upper = column_named(row.cells, kUpperWords);
    const auto needed = column_named(row.cells, kPrerequisiteWords);
    if (needed && !column_named(row.cells, "lower")) {
      lower = needed;
      if (const auto task = task_column(row, *needed, below)) upper = task;
    } else if (!(lower && upper) && !(from && to) && row.cells.size() <= 3) {
      lower = column_named(row.cells, "first left sub step");
      upper = column_named(row.cells, "second then right super next nextstep");
    }
    // Alone, `start end` is a relation.
    if (below.empty() && !is_among(row.cells[0], "source from lower upper")) return false;
    if (lower && upper && lower != upper) std::tie(from, to) = std::pair(lower, upper);
  }
  // As in `Gene A, interaction, Gene B`.
  if (!(from && to) && row.cells.size() > 2 && names_a_kind(row.cells[1]) &&
      row.cells[0].size() == row.cells[2].size() && !names_a_key(row.cells[0])) {
    from = 0;
    to = 2;
  }
  for (std::size_t i = 0; i + 1 < std::min(row.cells.size(), kMostRowsAbove); ++i) {
    // A poset often has a relation `a1 a2` that meets no other.
    if ((from && to) || !are_twins(row, i, below) ||
        (of_poset && row.cells[i].size() < 4 && row.cells[i] != "V1"))
      continue;
    from = i;
    to = i + 1;
  }
  // pandas numbers its rows and columns.
  if (row.cells.size() > 2 && row.cells[0].empty() && row.cells[1] == "0" && row.cells[2] == "1" &&
      row.cells.size() <= 4 && below.size() >= row.cells.size()) {
    from = 1;
    to = 2;
  }
  if (!from || !to || (row.cells.size() > 2 && !row.cells[0].empty() && is_numeral(row.cells[2]))) {
    return false;
  }
  if (!row.cells[0].empty() && weight_places(row.cells).empty() &&
      (recurs(row, *from, below, *from, *to) || recurs(row, *to, below, *from, *to))) {
    return false;
  }
  columns = {.body = below, .header = row.cells, .header_line = row.line, .from = *from, .to = *to};
  return true;
}

enum class TopRow : std::uint8_t { edge, title, header, lone_edge, doubtful };

// Whether two of its cells, and most of them, come again below, as vertices do.
bool shares_names(const Table::Row& row, Rows below) {
  const auto comes_again = [&](const std::string& cell) {
    return std::ranges::any_of(below, [&](const Table::Row& other) {
      return other.cells != row.cells && std::ranges::count(other.cells, cell) > 0;
    });
  };
  const auto cells = std::span(row.cells).first(std::min(row.cells.size(), kMostRowsAbove));
  const auto shared = std::ranges::count_if(cells, comes_again);
  return shared >= 2 && 2 * shared > std::ssize(cells);
}

// In a spreadsheet, whose first row is usually a header, an edge that meets no other is suspect.
TopRow judge_first_record(Rows rows, const Text& text) {
  const Table::Row& row = rows.front();
  const Rows below = rows.subspan(1);
  if (below.empty() || row.cells.size() < 2) return TopRow::edge;
  const auto is_ruled = [&](const Table::Row& some) {
    return some.line < text.lines.size() && is_rule(text.lines[some.line]);
  };
  if (is_ruled(row) && (below.size() == 1 || !is_ruled(below[0]))) return TopRow::header;
  if (recurs(row, 0, below, 0, 1) || recurs(row, 1, below, 0, 1)) return TopRow::edge;
  const bool above_names =
      std::ranges::none_of(below, [](auto& other) { return is_numeral(other.cells[0]); });
  // pandas numbers the columns.
  if (row.cells[0] == "0" && row.cells[1] == "1")
    return above_names ? TopRow::header : TopRow::lone_edge;
  if (is_numeral(cell_at(row, 2)) || (is_numeral(row.cells[0]) && !above_names))
    return TopRow::edge;
  return below.size() > 1 ? TopRow::doubtful : TopRow::lone_edge;
}

// Without the usual names, a row above the edges shows by being unlike them.
TopRow judge_top_row(Rows rows) {
  const Table::Row& row = rows.front();
  const Rows below = rows.subspan(1);
  if (below.empty() || std::ranges::all_of(row.cells, is_numeral) ||
      is_spreadsheet_error(row.cells[0]))
    return TopRow::edge;
  const std::size_t width = row.cells.size();
  const std::size_t usual = below[below.size() / 2].cells.size();
  const int known = int{recurs(row, 0, below, 0, 1)} + int{recurs(row, 1, below, 0, 1)};
  if (width == 1) return known == 0 && usual > 1 ? TopRow::title : TopRow::edge;

  const Rows later = below.subspan(below.size() > 2 ? 1 : 0);
  const auto heads_numbers = [&](std::size_t place) {
    return place < width && !is_numeral(row.cells[place]) &&
           std::ranges::all_of(
               later, [&](auto& other) { return is_numeral(cell_at(other, place)); });
  };
  const TopRow above = width == usual ? TopRow::header : TopRow::title;
  const bool has_value = width > 2 && (is_numeral(row.cells[2]) || row.cells[2].starts_with('{'));
  if (width == usual && !weight_places(row.cells).empty() &&
      heads_numbers(weight_places(row.cells).front())) {
    return TopRow::header;
  }
  if (known == 2 || shares_names(row, below) || (has_value && width == usual)) return TopRow::edge;
  if (known == 0 && (width != usual || heads_numbers(0) || heads_numbers(1) || heads_numbers(2))) {
    return above;
  }
  // Among names, it may be a vertex and its neighbours.
  if (width > usual && !has_value) return heads_numbers(0) ? TopRow::title : TopRow::doubtful;
  const bool has_word = row.cells[0].size() > 2 && !is_numeral(row.cells[0]);
  const bool apart =
      below.size() > 1 && below[0].line > row.line + 1 && below[1].line == below[0].line + 1;
  const auto is_subject = [](const std::string& cell) {
    return is_among(simplified(cell), "graph network edges list data map");
  };
  if (known == 0 && below.size() > 1 && std::ranges::any_of(row.cells, is_subject)) {
    return TopRow::title;
  }
  if (has_word && apart && (known == 0 || heads_numbers(0))) return TopRow::title;
  if (has_word && heads_numbers(0) && !recurs(row, 0, below, 0, 1)) return TopRow::doubtful;
  return known == 0 && has_word ? TopRow::lone_edge : TopRow::edge;
}

// The ends are the first two columns that are not named as something else.
void take_unknown_header(const Table::Row& row, EdgeColumns& columns) {
  const std::vector<std::size_t> weights = weight_places(row.cells);
  std::vector<std::size_t> ends;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if (!std::ranges::binary_search(weights, i) && !names_a_key(row.cells[i]) &&
        !names_a_kind(row.cells[i]))
      ends.push_back(i);
  }
  if (ends.size() < 2) ends = {0, 1};
  columns.header = row.cells;
  columns.header_line = row.line;
  columns.from = ends[0];
  columns.to = ends[1];
  columns.remark = fmt::format("line {} is a header, and the ends are {} and {}", row.line,
                               quote(row.cells[ends[0]]), quote(row.cells[ends[1]]));
}

}  // namespace

std::optional<EdgeColumns> named_columns(const Source& source, const Table& table) {
  const Rows rows = table.rows;
  EdgeColumns columns;
  for (std::size_t i = 0; i < std::min(rows.size(), kMostRowsAbove); ++i) {
    // A title such as `Roads from A to B` is not as wide as the rows.
    const bool is_prose =
        table.separator == Table::kBlanks && i + 1 < rows.size() && rows[i].cells.size() > 2 &&
        rows[i].cells.size() > std::max(rows[i + 1].cells.size(), rows.back().cells.size());
    if (!is_prose && take_header(rows[i], rows.subspan(i + 1), source.is_poset(), columns)) {
      columns.titles = rows.first(i);
      return columns;
    }
    if (rows[i].cells.size() > 1 && std::ranges::all_of(rows[i].cells, is_numeral)) break;
    const auto meets_others = [&](std::size_t place) {
      return !cell_at(rows[i], place).empty() && recurs(rows[i], place, rows.subspan(i + 1), 0, 1);
    };
    if (source.is_poset() && rows[i].cells.size() <= 2 && (meets_others(0) || meets_others(1)))
      break;
    if (rows[i].cells.size() > 1 && rows[i].cells.size() == rows.back().cells.size() &&
        recurs(rows[i], 1, rows.subspan(i + 1), 0, 1)) {
      break;
    }
  }
  const std::optional<Table::Row> comment = table.header_in_comment(source.text);
  if (comment && take_header(*comment, rows, source.is_poset(), columns)) return columns;
  return std::nullopt;
}

bool names_prerequisites(std::string_view name) {
  return is_among(simplified(name), kPrerequisiteWords);
}

bool name_both_ends(const std::vector<std::string>& names) {
  const auto has = [&](std::string_view words) { return column_named(names, words).has_value(); };
  return (has(kSourceWords) && has(kTargetWords)) ||
         ((has(kLowerWords) || has(kPrerequisiteWords)) && has(kUpperWords));
}

bool names_two_kinds(const EdgeColumns& columns) {
  // Between blanks, an unknown header counts as a title.
  const Table::Row top = columns.header.empty() && !columns.titles.empty()
                             ? columns.titles.back()
                             : Table::Row{0, columns.header};
  const std::vector<std::string> ends = {std::string(cell_at(top, columns.from)),
                                         std::string(cell_at(top, columns.to))};
  return column_named(ends,
                      "user customer buyer person student author actor worker employee applicant "
                      "member voter patient") &&
         column_named(ends,
                      "item product movie film book song artist business paper course school job "
                      "task project group event");
}

bool names_a_key(std::string_view name) {
  const std::string simple = simplified(name);
  return simple.empty() ||
         is_among(simple,
                  "id suid edge edgeid index key no nr number row time timestamp date year");
}

bool has_edge_header(const Source& source) {
  const std::optional<EdgeColumns> columns = named_columns(source, source.table());
  if (!columns || columns->header[columns->from] == "0") return false;
  // A matrix's labels may be `source` and `sink` too.
  return (columns->header.size() <= 3 && !columns->header.front().empty()) ||
         likeness_to_matrix(source) != Likeness::yes;
}

EdgeColumns find_edge_columns(const Source& source) {
  if (source.spells_edges()) return {.body = source.table().rows};
  if (std::optional<EdgeColumns> named = named_columns(source, source.table()))
    return std::move(*named);
  const Rows rows = source.table().rows;
  EdgeColumns columns{.body = rows};
  for (std::size_t i = 0; i < std::min(rows.size(), kMostRowsAbove); ++i) {
    TopRow kind = judge_top_row(rows.subspan(i));
    if (kind != TopRow::title && kind != TopRow::header) {
      if (!columns.header.empty()) break;
      if (kind != TopRow::doubtful && source.table().separator != Table::kBlanks) {
        kind = judge_first_record(rows.subspan(i), source.text);
      }
    }
    // Between blanks, the words of `Weighted road map` would move the columns.
    if (kind == TopRow::header && source.table().separator == Table::kBlanks &&
        lower_case(rows[i].cells[0]) != "id" && lower_case(rows[i].cells[0]) != "weight") {
      kind = TopRow::title;
    }
    if (kind == TopRow::doubtful && !source.format_is_given) {
      source.text.refuse_at(
          rows[i].line,
          "this may be a title, a header or an edge; put # before a title, name the ends "
          "'source' and 'target' in a header, or add --graph-format edge-list if its first two "
          "cells are an edge");
    }
    if (kind == TopRow::lone_edge || kind == TopRow::doubtful) {
      columns.remark = fmt::format(
          "line {} is taken as an edge, so if it is a header, put # before it", rows[i].line);
    }
    if (kind != TopRow::title && kind != TopRow::header) break;
    // Of two rows like a header, the first was a title.
    columns = {.titles = rows.first(kind == TopRow::title ? i + 1 : i),
               .body = rows.subspan(i + 1)};
    if (kind == TopRow::header) take_unknown_header(rows[i], columns);
  }
  return columns;
}

}  // namespace rankwise::detail::graph_files
