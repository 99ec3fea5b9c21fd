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

// Of the first of `marks` outside quotes and brackets.
std::size_t find_outside(std::string_view text, std::string_view marks) {
  int depth = 0;
  char open_quote = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    if (open_quote != 0) {
      if (c == open_quote) open_quote = 0;
    } else if (depth == 0 && marks.find(c) != kNowhere) {
      return i;
    } else if (c == '"' || (c == '\'' && (i == 0 || depth > 0))) {
      open_quote = c;
    } else {
      depth += c == '(' || c == '[' || c == '{' ? 1 : c == ')' || c == ']' || c == '}' ? -1 : 0;
    }
  }
  return kNowhere;
}

Pieces pieces_of(std::string_view text, std::string_view marks) {
  Pieces pieces;
  while (!text.empty()) {
    const std::string_view piece = text.substr(0, find_outside(text, marks));
    if (!trim(piece).empty()) pieces.push_back(trim(piece));
    text.remove_prefix(std::min(piece.size() + 1, text.size()));
  }
  return pieces;
}

std::string name_in(std::string_view piece) {
  const bool quoted =
      piece.size() > 1 && (piece[0] == '"' || piece[0] == '\'') && piece.back() == piece[0];
  return std::string(quoted ? piece.substr(1, piece.size() - 2) : piece);
}

bool opens(std::string_view text) {
  return !text.empty() && find_outside(text.substr(0, 1), "([{") == 0;
}

// The items of what is one list in brackets; else none.
Pieces items_of(std::string_view list) {
  if (!opens(list) || find_outside(list.substr(1), ")]}") != list.size() - 2) return {};
  list = list.substr(1, list.size() - 2);
  return pieces_of(list, find_outside(list, ",") == kNowhere ? " \t\n" : ",");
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

// R's `[1,]` or `[,1]`.
bool is_r_index(std::string_view word, std::string_view before, std::string_view after) {
  return word.size() > 3 && word.starts_with(before) && word.ends_with(after) &&
         is_integer(word.substr(before.size(), word.size() - 3));
}

}  // namespace

std::optional<RowList> bracketed_rows(const Text& text) {
  const auto first = std::ranges::find_if(text.lines, has_content);
  if (first == text.lines.end() || !opens(trim(*first))) return std::nullopt;
  std::string all;
  for (const std::string& line : text.lines) all.append(has_content(line) ? line : "") += '\n';
  Pieces lists = pieces_of(all, "\n");
  if (lists.size() == 1) {
    Pieces inner = items_of(lists[0]);
    if (!inner.empty() && std::ranges::all_of(inner, opens)) lists = std::move(inner);
  }
  RowList rows;
  std::size_t line = 1;
  const char* counted_to = all.data();
  for (std::string_view list : lists) {
    const char* const start = std::to_address(list.begin());
    line += std::count(counted_to, start, '\n');
    counted_to = start;
    if (list.ends_with(',')) list.remove_suffix(1);
    const Pieces items = items_of(list);
    if (items.empty() || items[0].starts_with('[')) return std::nullopt;
    rows.push_back({line, {}});
    for (const std::string_view item : items) rows.back().cells.push_back(name_in(item));
  }
  return rows;
}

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
  return nauty_edges(text);
}

bool are_nauty_arcs(std::span<const Table::Row> rows) {
  const auto ends = [](const Table::Row& row) {
    return std::pair(natural_in(row.cells.front()), natural_in(row.cells.back()));
  };
  return std::ranges::is_sorted(rows, {}, ends) &&
         std::ranges::any_of(rows, [](auto arc) { return arc.first > arc.second; }, ends);
}

bool is_rule(std::string_view line) {
  return line.find_first_not_of("|+-=: \t") == kNowhere &&
         (line.find("--") != kNowhere || line.find("==") != kNowhere ||
          line.find(":-") != kNowhere || line.find("|-|") != kNowhere);
}

std::optional<Text> unframed(const Text& text) {
  const bool has_rule = std::ranges::any_of(text.lines, is_rule);
  const bool only_ended =
      std::ranges::any_of(text.lines, [](auto& line) { return trim(line).ends_with(';'); }) &&
      std::ranges::all_of(text.lines, [](std::string_view line) {
        return !has_content(line) || line.find(';') >= trim(line).size() - 1;
      });
  std::optional<Text> plain;
  for (std::size_t i = 0; i < text.lines.size(); ++i) {
    const std::string_view whole = trim(text.lines[i]);
    const std::string_view word = whole.substr(0, whole.find(' '));
    std::string_view line = whole;
    if (is_r_index(word, "[,", "]")) {
      if (word != "[,1]") text.refuse_at(i + 1, "R has folded this matrix; save it with write.csv");
      line = {};
    } else if (is_r_index(word, "[", ",]")) {
      line.remove_prefix(word.size());
    } else if (is_rule(line)) {
      line = {};
    } else if (line.starts_with('|') && (has_rule || line.starts_with("| ")) &&
               line.ends_with('|')) {
      line.remove_prefix(1);
    } else if (only_ended && line.ends_with(';')) {
      line.remove_suffix(1);
    }
    if (line.size() == whole.size()) continue;
    if (!plain) plain = text;
    plain->lines[i] = line;
  }
  return plain;
}

}  // namespace rankwise::detail::graph_files
