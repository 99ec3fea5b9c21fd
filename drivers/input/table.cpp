#include "drivers/input/table.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <span>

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
      if (rest_.front() == '#' && by_blanks() && is_comment(rest_)) break;
      std::string cell;
      if (rest_.front() == '"' && !take_quoted(cell)) return std::nullopt;
      const std::size_t end = cell_end();
      cells.emplace_back(trim_cell(cell.append(rest_.substr(0, end))));
      rest_.remove_prefix(std::min(end + 1, rest_.size()));
    }
    return cells;
  }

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

// Titles come first, so the later lines decide.
char find_separator(const Text& text) {
  std::vector<std::string_view> lines;
  for (const std::string& line : text.lines) {
    if (!trim(line).empty() && !is_comment(trim(line))) lines.emplace_back(trim(line));
    if (lines.size() == kLinesToJudge) break;
  }
  const auto later = std::span(lines).subspan(lines.size() / 2);
  for (const char separator : {';', '\t', ',', '|'}) {
    const auto uses = std::ranges::count_if(later, [&](std::string_view line) {
      const auto cells = CellScanner(line, separator).cells();
      return line.ends_with(separator) || (cells && cells->size() > 1);
    });
    if (2 * uses > std::ssize(later)) return separator;
  }
  return Table::kBlanks;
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

std::string_view trim_cell(std::string_view cell) {
  for (std::size_t before = 0; before != cell.size();) {
    before = cell.size();
    cell = trim(cell);
    for (const std::string_view space : {"\u00A0", "\u200B", "\u202F"}) {
      if (cell.starts_with(space)) cell.remove_prefix(space.size());
      if (cell.ends_with(space)) cell.remove_suffix(space.size());
    }
  }
  return cell;
}

Table::Table(const Text& text, std::optional<char> known) {
  const std::optional<char> declared = declared_separator(text);
  separator = known ? *known : declared ? *declared : find_separator(text);
  for (std::size_t next = declared ? 1 : 0; next < text.lines.size();) {
    std::string row = text.lines[next++];
    const std::size_t line = next;
    if (is_comment(trim(row))) continue;
    auto cells = CellScanner(row, separator).cells();
    for (; !cells; cells = CellScanner(row, separator).cells()) {
      if (next == text.lines.size() || next - line == kMostLinesInRow) {
        text.refuse_at(line, "a quote is never closed; is the file cut short?");
      }
      row += ' ' + text.lines[next++];
    }
    while (!cells->empty() && cells->back().empty()) cells->pop_back();
    if (!cells->empty()) rows.push_back({line, std::move(*cells)});
  }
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
