#include "drivers/input/graphs/notations.hpp"

#include <algorithm>
#include <set>

#include "drivers/input/graphs/formats.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::graph_files {
namespace {

using Pieces = std::vector<std::string_view>;
using RowList = std::vector<Table::Row>;
constexpr auto kNowhere = std::string_view::npos;

std::string name_in(std::string_view piece) {
  const bool quoted =
      piece.size() > 1 && (piece[0] == '"' || piece[0] == '\'') && piece.back() == piece[0];
  return std::string(quoted ? piece.substr(1, piece.size() - 2) : piece);
}

// Edges such as `1-2`, `a->b` and `1-2:5`.
bool add_joined(std::string_view text, std::size_t line, RowList& rows) {
  for (const std::string_view word : pieces_of(text, " \t,;")) {
    const std::size_t dash = find_outside(word, "-");
    if (dash == kNowhere || dash == 0) return false;
    const bool arc = word.substr(dash).starts_with("->");
    const Pieces rest = pieces_of(word.substr(dash + (arc ? 2 : 1)), ":");
    if (rest.empty() || rest.size() > 2 || find_outside(rest[0], "-") != kNowhere) return false;
    rows.push_back({line, {name_in(word.substr(0, dash)), arc ? "->" : "--", name_in(rest[0])}});
    if (rest.size() == 2) rows.back().cells.emplace_back(rest[1]);
  }
  return true;
}

bool add_pairs(std::string_view text, std::size_t line, RowList& rows) {
  for (const std::string_view pair : pieces_of(text, ",;")) {
    const Pieces ends = words_in(pair);
    if (text == pair && rows.empty()) return false;
    if (ends.size() != 2 || !std::ranges::all_of(ends, is_integer)) return false;
    rows.push_back({line, {std::string(ends[0]), "--", std::string(ends[1])}});
  }
  return true;
}

// `a b, b c, c a`. On several lines, with only two pairs, or where no pairs meet, these may be
// names with blanks.
std::optional<RowList> named_pairs(const Text& text) {
  if (std::ranges::count_if(text.lines, has_content) != 1) return std::nullopt;
  const auto only = std::ranges::find_if(text.lines, has_content);
  const auto line = static_cast<std::size_t>(only - text.lines.begin() + 1);
  RowList rows;
  std::set<std::string_view> names;
  for (const std::string_view pair : pieces_of(trim_cell(*only), ",;")) {
    const Pieces ends = pieces_of(pair, " \t");
    if (ends.size() != 2) return std::nullopt;
    rows.push_back({line, {name_in(ends[0]), "--", name_in(ends[1])}});
    names.insert(ends.begin(), ends.end());
  }
  if (rows.size() <= 2 || names.size() == 2 * rows.size()) return std::nullopt;
  return rows;
}

bool add_arrows(std::string_view text, std::size_t line, RowList& rows) {
  const std::size_t arrow = text.find(" -> ");
  if (arrow == kNowhere) return false;
  const std::string_view from = trim(text.substr(0, arrow));
  for (const std::string_view to : pieces_of(text.substr(arrow + 4), ",")) {
    if (find_outside(to, " \t") != kNowhere || is_numeral(to) != is_numeral(from)) return false;
    rows.push_back({line, {name_in(from), "->", name_in(to)}});
  }
  return true;
}

// Under `Graph 1, order 5.` or not: the sizes, and then pairs with two blanks between them.
std::optional<RowList> nauty_edges(const Text& text) {
  RowList rows;
  std::string_view order;
  bool is_nautys = false;
  for (std::size_t line = 1; line <= text.lines.size(); ++line) {
    if (!has_content(text.lines[line - 1])) continue;
    const Pieces words = words_in(text.lines[line - 1]);
    if (words.size() == 4 && words[0] == "Graph" && words[2] == "order") {
      if (is_nautys) text.refuse_at(line, "a second graph starts here; give nauty's codes instead");
      order = words[3].substr(0, words[3].size() - 1);
      continue;
    }
    if (words.size() % 2 != 0 || !std::ranges::all_of(words, is_integer)) return std::nullopt;
    if (rows.empty()) {
      if (words.size() != 2) return std::nullopt;
      is_nautys = words[0] == order;
      rows = {{line, {std::string(words[0])}}, {line, {std::string(words[1])}}};
      continue;
    }
    const auto gap = [&](std::size_t i) {
      return words[i].data() - std::to_address(words[i - 1].end());
    };
    is_nautys = is_nautys || (words.size() > 2 && gap(1) == 1 && gap(2) == 2 && gap(3) == 1);
    if (!is_nautys) return std::nullopt;
    for (std::size_t i = 0; i < words.size(); i += 2) {
      rows.push_back({line, {std::string(words[i]), std::string(words[i + 1])}});
    }
  }
  return is_nautys ? std::optional(std::move(rows)) : std::nullopt;
}

// A sparse matrix as SciPy prints it, with two blanks before each entry and a tab inside it.
std::optional<RowList> sparse_entries(const Text& text) {
  RowList rows;
  for (std::size_t line = 1; line <= text.lines.size(); ++line) {
    const std::string& entry = text.lines[line - 1];
    if (!has_content(entry) || entry.starts_with('<') || entry.starts_with("\twith ") ||
        entry == "  Coords\tValues")
      continue;
    if (entry == "  :\t:") refuse_abridged(text, line);
    const Pieces sides = entry.starts_with("  (") ? pieces_of(entry, "\t") : Pieces();
    if (sides.size() != 2 || !is_numeral(sides[1])) return std::nullopt;
    const std::vector<Literal> ends = Literal(sides[0]).items();
    if (ends.size() != 2) return std::nullopt;
    rows.push_back({line, {ends[0].value(), "--", ends[1].value(), std::string(sides[1])}});
  }
  return rows.empty() ? std::nullopt : std::optional(std::move(rows));
}

}  // namespace

std::optional<RowList> spelled_edges(const Text& text) {
  for (const auto add : {add_joined, add_pairs, add_arrows}) {
    RowList rows;
    bool fits = true;
    // Two on every line may be the two ends of one edge, or an end and a weight.
    bool always_two = true;
    for (std::size_t i = 0; fits && i < text.lines.size(); ++i) {
      if (!has_content(text.lines[i])) continue;
      const std::size_t before = rows.size();
      fits = add(trim_cell(text.lines[i]), i + 1, rows) && rows.size() > before;
      always_two = always_two && rows.size() == before + 2;
    }
    if (!fits || rows.empty()) continue;
    // Several lines of several words are rather a table of names with hyphens.
    const bool shares_lines = std::ranges::adjacent_find(rows, {}, &Table::Row::line) != rows.end();
    if (add == add_joined && shares_lines && rows.front().line != rows.back().line) continue;
    if (!always_two || (add == add_arrows && !is_numeral(rows[0].cells[0]))) return rows;
  }
  if (std::optional<RowList> rows = named_pairs(text)) return rows;
  if (std::optional<RowList> rows = sparse_entries(text)) return rows;
  return nauty_edges(text);
}

bool are_nauty_arcs(std::span<const Table::Row> rows) {
  const auto ends = [](const Table::Row& row) {
    return std::pair(natural_in(row.cells.front()), natural_in(row.cells.back()));
  };
  return std::ranges::is_sorted(rows, {}, ends) &&
         std::ranges::any_of(rows, [](auto arc) { return arc.first > arc.second; }, ends);
}

}  // namespace rankwise::detail::graph_files
