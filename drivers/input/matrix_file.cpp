#include "drivers/input/matrix_file.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "drivers/input/matrix_market.hpp"
#include "drivers/input/numerals.hpp"
#include "drivers/input/table.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace matrix_files {
namespace {

using Cells = std::vector<std::string>;
using Rows = std::vector<Table::Row>;
using Matrix = std::vector<std::vector<mpq_class>>;

Matrix zero_matrix(std::size_t order, std::size_t largest, const Text& text) {
  if (order > largest) text.refuse_at(0, "the order can be at most {}, not {}", largest, order);
  return {order, std::vector<mpq_class>(order)};
}

Matrix read_market(const Text& text, std::size_t largest) {
  const MatrixMarket file(text);
  if (file.says("complex")) text.refuse_at(0, "the entries must be real, not complex");
  Matrix matrix = zero_matrix(file.order, largest, text);
  const bool pattern = file.says("pattern");
  std::vector<Numeral> numerals;
  std::set<std::pair<std::int64_t, std::int64_t>> taken;
  for (const auto& [i, j, line, cells] : file.entries) {
    if (cells.size() != (pattern ? 0 : 1)) {
      text.refuse_at(line, "by the banner, an entry has {} value", pattern ? "no" : "one");
    }
    if (!taken.emplace(i, j).second) text.refuse_at(line, "this entry is given twice; keep one");
    if (file.has_one_triangle()) taken.emplace(j, i);
    numerals.push_back({line, pattern ? std::string_view("1") : cells.front()});
  }
  const std::vector<mpq_class> values = values_of(numerals, ',', text);
  for (std::size_t k = 0; k < values.size(); ++k) {
    const auto& [i, j, line, cells] = file.entries[k];
    if (file.has_one_triangle()) matrix[j][i] = (file.says("skew") ? -1 : 1) * values[k];
    matrix[i][j] = values[k];
  }
  return matrix;
}

// `[[1, 2], [3, 4]]`, `{{1, 2}, {3, 4}}` or `[1 2; 3 4]`. An inner list may span lines.
Rows bracketed_rows(const Text& text) {
  Rows rows;
  std::string row;
  int depth = 0;
  for (std::size_t line = 1; line <= text.lines.size(); ++line) {
    if (is_comment(trim(text.lines[line - 1]))) continue;
    for (const char c : text.lines[line - 1] + '\n') {
      const bool opens = c == '[' || c == '{';
      const bool closes = c == ']' || c == '}';
      depth += opens ? 1 : closes ? -1 : 0;
      if (!closes && c != ';' && (c != '\n' || depth > 1)) {
        row += opens || c == ',' || c == '\n' ? ' ' : c;
        continue;
      }
      const std::vector<std::string_view> words = words_in(row);
      if (!words.empty()) rows.push_back({line, {words.begin(), words.end()}});
      row.clear();
    }
  }
  if (depth != 0) text.refuse_at(0, "its brackets do not match; is the file cut short?");
  return rows;
}

bool are_words(const Cells& cells) { return std::ranges::none_of(cells, is_numeral); }

// From 0 or from 1.
bool count_up(const Cells& cells) {
  const std::int64_t first = cells.front() == "0" ? 0 : 1;
  for (std::int64_t i = 0; i < std::ssize(cells); ++i) {
    if (cells[i] != std::to_string(first + i)) return false;
  }
  return true;
}

Cells first_column(const Rows& rows) {
  Cells column;
  for (const Table::Row& row : rows) column.push_back(row.cells.front());
  return column;
}

// Numbers are labels only where they count up from a corner or under a heading. Otherwise a
// matrix with a row too many could pass for a square.
void drop_labels(Rows& rows, std::vector<std::string>& skipped) {
  const auto drop_column = [&] {
    for (Table::Row& row : rows) row.cells.erase(row.cells.begin());
  };
  while (std::ranges::all_of(first_column(rows), &std::string::empty)) drop_column();
  bool has_heading = false;
  while (rows.size() > 1) {
    const Cells& top = rows.front().cells;
    const std::size_t n = rows.size() - 1;
    const std::size_t width = rows.back().cells.size();
    const bool is_size = width == n && top.size() < std::min<std::size_t>(n, 3) &&
                         top.front() == std::to_string(n) && top.back() == top.front();
    const bool numbers_columns = width == n + 1 && top.size() == width && top.front().empty() &&
                                 count_up({top.begin() + 1, top.end()});
    if (!are_words(top) && !numbers_columns && !is_size) break;
    skipped.push_back(fmt::format("line {}", rows.front().line));
    has_heading = true;
    rows.erase(rows.begin());
    if (rows.size() <= width && !are_words(rows.front().cells)) break;
  }
  const Cells labels = first_column(rows);
  if (rows.front().cells.size() == rows.size() + 1 &&
      (are_words(labels) || (has_heading && count_up(labels)))) {
    skipped.emplace_back("the first column");
    drop_column();
  }
}

// A row such as 0110.
void spread_bits(Rows& rows) {
  const auto is_bits = [&](const Table::Row& row) {
    return row.cells.size() == 1 && row.cells[0].size() == rows.size() &&
           row.cells[0].find_first_not_of("01") == std::string::npos;
  };
  if (!std::ranges::all_of(rows, is_bits)) return;
  for (Table::Row& row : rows) {
    const Cells packed = std::exchange(row.cells, {});
    for (const char bit : packed.front()) row.cells.emplace_back(1, bit);
  }
}

Matrix read_square(const Rows& rows, char separator, const Text& text, std::size_t largest) {
  std::vector<Numeral> numerals;
  for (const auto& [line, cells] : rows) {
    if (cells.size() != rows.size() || std::ranges::count(cells, "") > 0) {
      text.refuse_at(line,
                     "the matrix must be square with every 0 written, but its height is {} and "
                     "this row's length is {}",
                     rows.size(), std::ssize(cells) - std::ranges::count(cells, ""));
    }
    for (const std::string& cell : cells) numerals.push_back({line, cell});
  }
  Matrix matrix = zero_matrix(rows.size(), largest, text);
  const std::vector<mpq_class> values = values_of(numerals, separator, text);
  for (std::size_t k = 0; k < values.size(); ++k) {
    matrix[k / rows.size()][k % rows.size()] = values[k];
  }
  return matrix;
}

}  // namespace
}  // namespace matrix_files

MatrixFile::MatrixFile(const Text& text, std::size_t largest_order) {
  if (MatrixMarket::find_banner(text) != 0) {
    rows = matrix_files::read_market(text, largest_order);
    return;
  }
  const auto first = std::ranges::find_if(text.lines, has_content);
  if (first != text.lines.end() && trim(*first).find_first_of("[{") == 0) {
    rows = matrix_files::read_square(matrix_files::bracketed_rows(text), ',', text, largest_order);
    return;
  }
  Table table(text);
  // It is more often the trace of a command that failed than a matrix of order 0.
  if (table.rows.empty()) text.refuse_at(0, "it holds no matrix; write [] for that of order 0");
  matrix_files::spread_bits(table.rows);
  matrix_files::drop_labels(table.rows, skipped);
  rows = matrix_files::read_square(table.rows, table.separator, text, largest_order);
}

}  // namespace rankwise::detail
