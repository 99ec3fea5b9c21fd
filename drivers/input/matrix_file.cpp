#include "drivers/input/matrix_file.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "drivers/input/literal.hpp"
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

constexpr std::size_t kMostTitles = 10;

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

bool are_words(const Cells& cells) { return std::ranges::none_of(cells, is_number); }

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

// Numbers are labels only where they count up or stand on both sides, and the rest is a square.
// Otherwise a matrix with a row too many could pass for one.
void drop_labels(Table& table) {
  Rows& rows = table.rows;
  const auto drop_column = [&](std::size_t columns) {
    for (Table::Row& row : rows)
      row.cells.erase(row.cells.begin(), row.cells.begin() + std::ptrdiff_t(columns));
  };
  std::size_t margin = SIZE_MAX;
  for (const auto& [line, cells] : rows) {
    margin = std::min<std::size_t>(
        margin, std::ranges::find_if_not(cells, &std::string::empty) - cells.begin());
  }
  drop_column(margin);
  bool has_heading = false;
  bool has_labels = false;
  for (std::size_t titles = 0; rows.size() > 1 && titles < kMostTitles; ++titles) {
    const Cells& top = rows.front().cells;
    const std::size_t n = rows.size() - 1;
    const std::size_t width = rows.back().cells.size();
    const bool is_size = width == n && top.size() < std::min<std::size_t>(n, 3) &&
                         top.front() == std::to_string(n) && top.back() == top.front();
    const bool has_corner = top.size() == n + 1 && top.front().empty();
    const Cells columns(top.begin() + (has_corner ? 1 : 0), top.end());
    const Cells side = first_column(rows);
    has_labels = width == n + 1 && columns.size() == n &&
                 (has_corner || std::equal(top.begin(), top.end(), side.begin() + 1));
    // pandas numbers the columns, also where it leaves out the rows' numbers.
    const bool is_numbering =
        width == n && top.size() == n && n > 2 && top[0] == "0" && count_up(top);
    if (!are_words(top) && !has_labels && !is_size && !is_numbering) break;
    table.remarks.push_back(title_remark(rows.front().line));
    has_heading = true;
    rows.erase(rows.begin());
    if (has_labels || (rows.size() <= width && !are_words(rows.front().cells))) break;
  }
  const Cells labels = first_column(rows);
  if (rows.front().cells.size() == rows.size() + 1 &&
      (has_labels || are_words(labels) || (has_heading && count_up(labels)))) {
    table.remarks.emplace_back("skipped the first column as labels");
    drop_column(1);
  }
}

// NumPy, R and Mathematica print a matrix of truth values in words.
void number_truths(Rows& rows) {
  for (Table::Row& row : rows) {
    for (std::string& cell : row.cells) {
      if (is_among(lower_case(cell), "true false")) cell = cell.size() == 4 ? "1" : "0";
    }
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
  const auto sum_up = [&](std::string_view format, const std::vector<std::string>& remarks) {
    summary = text.summary(format, fmt::format("order {}", rows.size()), remarks);
  };
  if (MatrixMarket::find_banner(text) != 0) {
    rows = matrix_files::read_market(text, largest_order);
    sum_up("Matrix Market", {});
    return;
  }
  const std::optional<Script> script = Script::of(text, true);
  std::optional<Table> table = script ? script->table(text) : std::nullopt;
  if (script && !table) {
    text.refuse_at(0, "it is no matrix of rational numbers; write one as [[1, 2], [3, 4]]");
  }
  if (!table) table = Table::of_printout(text);
  table->remarks = table->report(text);
  matrix_files::number_truths(table->rows);
  if (!script) {
    // It is more often the trace of a command that failed than a matrix of order 0.
    if (table->rows.empty()) text.refuse_at(0, "it holds no matrix; write [] for that of order 0");
    const Table::Row& top = table->rows.front();
    if (top.cells[0].starts_with("[[") || top.cells[0].starts_with("{{"))
      text.refuse_at(top.line, "its brackets do not match, or more follows them; is it cut short?");
    if (top.cells.size() > 2 && top.cells.size() + 1 >= table->rows.back().cells.size() &&
        top.cells.size() <= table->rows.back().cells.size() && names_total(top.cells.back()))
      text.refuse_at(top.line, "the last column may hold totals; delete them, or rename it");
    matrix_files::spread_bits(table->rows);
    matrix_files::drop_labels(*table);
  }
  rows =
      matrix_files::read_square(table->rows, script ? ',' : table->separator, text, largest_order);
  sum_up(script ? "a matrix in brackets" : "a matrix", table->remarks);
}

}  // namespace rankwise::detail
