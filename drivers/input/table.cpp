#include "drivers/input/table.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <set>
#include <span>

#include "drivers/input/numerals.hpp"
#include "drivers/input/printout.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

constexpr std::size_t kLinesToJudge = 1000;
constexpr std::size_t kMostLinesInRow = 100;
constexpr std::size_t kLongestFence = 40;  // a longer line that starts like one may be graph6

class CellScanner {
 public:
  CellScanner(std::string_view line, char separator)
      : rest_(line), separators_(separator == Table::kBlanks ? " \t" : std::string{separator}) {}

  // Nothing if a quote is left open.
  std::optional<std::vector<std::string>> cells() {
    std::vector<std::string> cells;
    for (skip_padding(); !rest_.empty(); skip_padding()) {
      if (rest_.front() == '#' && by_blanks() && !cells.empty() && !is_comment(cells[0]) &&
          is_comment(rest_)) {
        cut_a_word = rest_.size() > 1 && words_in(rest_).size() == 1;
        break;
      }
      std::string cell;
      if (rest_.front() == '"' && !take_quoted(cell)) return std::nullopt;
      const std::size_t end = cell_end();
      cells.emplace_back(trim_cell(cell.append(rest_.substr(0, end))));
      rest_.remove_prefix(std::min(end + 1, rest_.size()));
    }
    return cells;
  }

  bool cut_a_word = false;  // such as `#7`, for a comment

 private:
  bool by_blanks() const { return separators_.size() > 1; }

  void skip_padding() {
    const std::size_t start = rest_.find_first_not_of(separators_ == "\t" ? " " : " \t");
    rest_.remove_prefix(std::min(start, rest_.size()));
  }

  bool take_quoted(std::string& cell) {
    for (bool first = true; rest_.starts_with('"'); first = false) {
      const std::size_t end = rest_.find('"', 1);
      if (end == std::string_view::npos) return false;
      // Two quotes stand for one.
      cell += first ? rest_.substr(1, end - 1) : rest_.substr(0, end);
      rest_.remove_prefix(end + 1);
    }
    return true;
  }

  // Separators in brackets do not count.
  std::size_t cell_end() {
    int depth = 0;
    for (std::size_t i = 0; i < rest_.size(); ++i) {
      const char c = rest_[i];
      if (depth == 0 && (c == separators_.front() || c == separators_.back())) return i;
      if (brackets_close_ && (c == '(' || c == '{')) ++depth;
      if (depth > 0 && (c == ')' || c == '}')) --depth;
    }
    if (depth == 0) return rest_.size();
    brackets_close_ = false;
    return cell_end();
  }

  std::string_view rest_;
  std::string separators_;
  bool brackets_close_ = true;  // once one does not, looking again would take quadratic time
};

// A cell in quotes may go on for some lines.
std::vector<std::string> lines_to_judge(const Text& text) {
  const auto leaves_quote = [](const std::string& line) {
    return std::ranges::count(line, '"') % 2 == 1;
  };
  std::vector<std::string> lines;
  for (auto line = text.lines.begin(); line != text.lines.end(); ++line) {
    if (!has_content(*line)) continue;
    lines.emplace_back(trim(*line));
    if (leaves_quote(*line)) {
      const auto last = line + std::min<std::ptrdiff_t>(text.lines.end() - line, kMostLinesInRow);
      const auto closing = std::find_if(line + 1, last, leaves_quote);
      while (closing != last && line != closing) lines.back() += ' ' + *++line;
    }
    if (lines.size() == kLinesToJudge) break;
  }
  return lines;
}

// Titles come first, so the later lines decide. Most of them must use it, or be a word alone. But a
// first row such as `from,to` decides if all rows have as many cells, whatever else those hold.
char find_separator(const Text& text) {
  constexpr std::array kSeparators = {';', '\t', ',', '|'};
  const std::vector<std::string> lines = lines_to_judge(text);
  if (lines.empty()) return Table::kBlanks;
  const auto later = std::span(lines).subspan(lines.size() / 2);
  const auto width = [](std::string_view line, char separator) {
    const auto cells = CellScanner(line, separator).cells();
    return cells ? cells->size() : 0;
  };
  const auto uses = [&](std::string_view line, char separator) {
    return line.ends_with(separator) || width(line, separator) > 1;
  };
  const std::string& top = lines.front();
  const auto own = std::ranges::find_if(kSeparators, [&](char mark) { return uses(top, mark); });
  if (own != kSeparators.end() && top.find(std::string{*own, ' '}) == top.npos) {
    const std::size_t cells = width(top, *own);
    if (cells > 1 &&
        std::ranges::all_of(lines, [&](auto& line) { return width(line, *own) == cells; }))
      return *own;
  }
  for (const char separator : kSeparators) {
    const auto users =
        std::ranges::count_if(later, [&](auto& line) { return uses(line, separator); });
    if (2 * users > std::ssize(later)) return separator;
  }
  for (const char separator : {';', ','}) {
    bool is_used = false;
    bool is_blank_used = false;
    for (const std::string& line : lines) {
      const bool has_blanks = uses(line, Table::kBlanks);
      if (has_blanks && &line == lines.data()) continue;
      is_used = is_used || (uses(line, separator) &&
                            (separator == ';' || !has_blanks || line.find(", ") != line.npos) &&
                            !is_numeral(line) && !line.ends_with(separator));
      is_blank_used = is_blank_used || (has_blanks && !uses(line, separator));
    }
    if (is_used && !is_blank_used) return separator;
  }
  return Table::kBlanks;
}

// A no-break space separates too, but not inside a number or a name.
void split_at_other_spaces(std::vector<Table::Row>& rows) {
  const auto has_other = [](const std::string& cell) {
    return std::ranges::any_of(cell, [](unsigned char c) { return c > 0x7F; }) &&
           cell.find(' ') == cell.npos && visible_words(cell).size() > 1 && !is_numeral(cell);
  };
  if (std::ranges::none_of(rows,
                           [&](auto& row) { return std::ranges::any_of(row.cells, has_other); }))
    return;
  std::set<std::string, std::less<>> names;
  for (const Table::Row& row : rows) {
    if (row.cells.size() > 1) names.insert(row.cells.begin(), row.cells.end());
  }
  for (Table::Row& row : rows) {
    std::vector<std::string> cells;
    for (const std::string& cell : row.cells) {
      std::vector<std::string_view> words = visible_words(cell);
      const bool is_row = row.cells.size() == 1 && !names.contains(cell) &&
                          (names.empty() || std::ranges::any_of(words, [&](auto word) {
                             return names.contains(word);
                           }));
      if (!has_other(cell) || !(is_row || std::ranges::all_of(words, is_number))) words = {cell};
      cells.insert(cells.end(), words.begin(), words.end());
    }
    row.cells = std::move(cells);
  }
}

// In a spreadsheet, `#` heads the numbers of the rows.
void take_hash_header(Table& table) {
  using Row = Table::Row;
  std::vector<Row>& rows = table.rows;
  std::vector<Row>& comments = table.comments;
  const auto header = std::ranges::find_if(comments, [](auto& row) { return row.cells[0] == "#"; });
  if (header == comments.end() || std::ranges::any_of(header->cells, is_numeral)) return;
  const auto below = std::ranges::upper_bound(rows, header->line, {}, &Row::line);
  const auto is_as_wide = [&](const Row& row) { return row.cells.size() == header->cells.size(); };
  if (below == rows.end() || std::any_of(rows.begin(), below, is_as_wide)) return;
  const bool is_counted = counts_rows({below, rows.end()}, 0);
  if (table.separator == '\t' ? is_counted && is_as_wide(*below)
                              : is_counted || is_as_wide(*below)) {
    rows.insert(below, std::move(*header));
    comments.erase(header);
  }
}

std::string_view without_comment_mark(std::string_view cell) {
  return cell.substr(std::min(cell.find_first_not_of("#%/"), cell.size()));
}

// Whether it has as many cells as a row may have, with numbers where the last row has them.
bool is_shaped_like(const Table::Row& comment, const Table::Row& last, std::size_t widest) {
  if (comment.cells.size() != last.cells.size()) return comment.cells.size() <= widest;
  return std::equal(comment.cells.begin() + 1, comment.cells.end(), last.cells.begin() + 1,
                    [](auto& a, auto& b) { return is_number(a) == is_number(b); });
}

// Excel's own way to say it.
std::optional<char> declared_separator(const Text& text) {
  std::string first = text.lines.empty() ? "" : lower_case(text.lines.front());
  std::erase(first, '"');
  return first.size() == 5 && first.starts_with("sep=") ? std::optional(first[4]) : std::nullopt;
}

}  // namespace

bool is_spreadsheet_error(std::string_view cell) {
  constexpr std::array kErrors = {"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"};
  return std::ranges::any_of(kErrors, [&](auto error) { return cell.starts_with(error); });
}

bool is_comment(std::string_view line) {
  return (line.starts_with('#') && !is_spreadsheet_error(line)) || line.starts_with('%') ||
         line.starts_with("//") || (line.starts_with("```") && line.size() <= kLongestFence);
}

Table::Table(const Text& text, std::optional<char> known) {
  const std::optional<char> declared = declared_separator(text);
  separator = known ? *known : declared ? *declared : find_separator(text);
  for (std::size_t next = declared ? 1 : 0; next < text.lines.size();) {
    std::string row = text.lines[next++];
    const std::size_t line = next;
    const bool is_marked = is_comment(trim(row));
    CellScanner scanner(row, separator);
    auto cells = scanner.cells();
    for (; !cells && !is_marked; cells = CellScanner(row, separator).cells()) {
      if (next == text.lines.size() || next - line == kMostLinesInRow) {
        text.refuse_at(line, "a quote is never closed; is the file cut short?");
      }
      row += ' ' + text.lines[next++];
    }
    if (!cells) continue;
    while (!cells->empty() && cells->back().empty()) cells->pop_back();
    if (scanner.cut_a_word && !is_marked && remarks.empty()) {
      remarks.push_back(
          fmt::format("skipped the end of line {}, which may be a comment or a name", line));
    }
    if (cells->size() > (is_marked ? 1 : 0))
      (is_marked ? comments : rows).push_back({line, std::move(*cells)});
  }
  separator == kBlanks ? split_at_other_spaces(rows) : take_hash_header(*this);
}

Table Table::of_printout(const Text& text) {
  const std::optional<Text> plain = unframed(text);
  return Table(plain ? *plain : text);
}

// A comment that has a row's shape was a row once. If it is `#b c` and there is a `b`, or the names
// are numbers, someone has switched it off. Otherwise the mark may be part of the name.
std::vector<std::string> Table::report(const Text& text) const {
  if (comments.empty() || rows.empty()) return remarks;
  std::map<std::string_view, bool> is_in_rows;
  for (const Row& comment : comments) {
    is_in_rows[without_comment_mark(comment.cells[0])];
    for (const std::string& cell : comment.cells) is_in_rows[cell];
  }
  // As in `#a #b`.
  for (const Row& comment : comments) {
    const auto is_tag = [](const std::string& cell) {
      return cell.size() > 1 && cell[0] == '#' && cell[1] != '#' && cell[1] != ' ';
    };
    if (is_tag(comment.cells[0]) && is_tag(comment.cells[1])) is_in_rows[comment.cells[1]] = true;
  }
  std::size_t widest = 0;
  bool is_numbered = true;
  for (const Row& row : rows) {
    widest = std::max(widest, row.cells.size());
    if (&row != rows.data() || rows.size() == 1) is_numbered &= is_numeral(row.cells[0]);
    for (const std::string& cell : row.cells) {
      if (const auto found = is_in_rows.find(cell); found != is_in_rows.end()) found->second = true;
    }
  }
  std::vector<std::size_t> like_rows;
  for (const Row& comment : comments) {
    const std::string& first = comment.cells[0];
    const std::string_view name = without_comment_mark(first);
    const bool is_below = comment.line > rows[0].line;
    const bool is_close = !name.empty() && blank_length(name) == 0;
    const auto rest = std::span(comment.cells).subspan(1);
    const bool may_be_row =
        is_close &&
        (is_shaped_like(comment, rows.back(), widest) || (is_below && rows.size() == 1)) &&
        ((is_below && separator != kBlanks) ||
         std::ranges::all_of(rest,
                             [&](auto& cell) { return is_in_rows[cell] || is_number(cell); }) ||
         (separator != kBlanks && is_in_rows[rest[0]]));
    if ((is_in_rows[first] && !name.empty()) || (may_be_row && !is_in_rows[name] && !is_numbered)) {
      text.refuse_at(comment.line,
                     "this may be a comment or a row; put {} in double quotes, or delete the line",
                     quote(first));
    }
    const bool fills_columns =
        separator != kBlanks && comment.cells.size() == rows.back().cells.size();
    if (may_be_row || (is_below && (is_close || fills_columns))) like_rows.push_back(comment.line);
  }
  std::vector<std::string> all = remarks;
  if (!like_rows.empty()) {
    all.push_back(
        fmt::format("skipped line {}{}, which may be a comment or a row", like_rows[0],
                    like_rows.size() > 1 ? fmt::format(" and {} more", like_rows.size() - 1) : ""));
  }
  return all;
}

std::optional<Table::Row> Table::header_in_comment(const Text& text) const {
  if (rows.empty() || rows[0].line < 2) return std::nullopt;
  const std::string_view above = text.lines[rows[0].line - 2];
  Text comment{text.name,
               {std::string(above.substr(std::min(above.find_first_not_of("#% "), above.size())))}};
  std::erase(comment.lines[0], '"');
  std::vector<Row> parsed = Table(comment, separator).rows;
  if (parsed.empty() || parsed[0].cells.size() != rows[0].cells.size()) return std::nullopt;
  return Row{rows[0].line - 1, std::move(parsed[0].cells)};
}

bool names_total(std::string_view cell) {
  return is_among(simplified(cell), "total totals grandtotal sum");
}

bool counts_rows(std::span<const Table::Row> rows, std::size_t place) {
  std::size_t next = !rows.empty() && cell_at(rows.front(), place) == "0" ? 0 : 1;
  return std::ranges::all_of(
      rows, [&](const Table::Row& row) { return cell_at(row, place) == std::to_string(next++); });
}

std::vector<std::string_view> words_in(std::string_view line) {
  std::vector<std::string_view> words;
  while (!(line = trim_cell(line)).empty()) {
    words.push_back(line.substr(0, line.find_first_of(" \t")));
    line.remove_prefix(words.back().size());
  }
  return words;
}

bool has_content(std::string_view line) {
  line = trim_cell(line);
  return !line.empty() && !is_comment(line);
}

}  // namespace rankwise::detail
