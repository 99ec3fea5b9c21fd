#include "drivers/input/matrix_market.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "drivers/input/numerals.hpp"
#include "drivers/input/table.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

constexpr std::size_t kMostTitleLines = 10;

mpz_class entries_in_array(const MatrixMarket& matrix) {
  const mpz_class n = matrix.order;
  if (!matrix.has_one_triangle()) return n * n;
  return n * (n + (matrix.says("skew") ? -1 : 1)) / 2;
}

// A skew matrix leaves out its diagonal too.
void place_in_array(MatrixMarket& matrix, std::span<Table::Row> rows, const Text& text) {
  const std::int64_t below = matrix.says("skew") ? 1 : 0;
  std::int64_t row = below;
  std::int64_t column = 0;
  for (auto& [line, cells] : rows) {
    if (cells.size() > 1) text.refuse_at(line, "an array has one real number on each line");
    matrix.entries.push_back({row, column, line, std::move(cells)});
    if (++row < matrix.order) continue;
    ++column;
    row = matrix.has_one_triangle() ? column + below : 0;
  }
}

void place_by_coordinates(MatrixMarket& matrix, std::span<Table::Row> rows, const Text& text) {
  for (auto& [line, cells] : rows) {
    if (cells.size() < 2) text.refuse_at(line, "an entry needs its row and its column");
    const std::int64_t row = natural_in(cells[0]).value_or(0);
    const std::int64_t column = natural_in(cells[1]).value_or(0);
    if (std::min(row, column) < 1 || std::max(row, column) > matrix.order) {
      text.refuse_at(line, "rows and columns are numbered from 1 to {}", matrix.order);
    }
    cells.erase(cells.begin(), cells.begin() + 2);
    matrix.entries.push_back({row - 1, column - 1, line, std::move(cells)});
  }
}

}  // namespace

std::size_t MatrixMarket::find_banner(const Text& text) {
  for (std::size_t i = 0, titles = 0; i < text.lines.size() && titles < kMostTitleLines; ++i) {
    const std::string_view line = trim(text.lines[i]);
    if (line.starts_with('%') && simplified(line).starts_with("matrixmarket")) return i + 1;
    if (has_content(line)) ++titles;
  }
  return 0;
}

MatrixMarket::MatrixMarket(const Text& text)
    : banner_line(find_banner(text)), banner_(lower_case(text.lines.at(banner_line - 1))) {
  Table table(text, Table::kBlanks);
  std::span<Table::Row> rows = table.rows;
  while (!rows.empty() && rows.front().line < banner_line) rows = rows.subspan(1);

  const bool array = says("array");
  sizes_line = rows.empty() ? banner_line : rows.front().line;
  std::vector<std::int64_t> sizes;
  if (!rows.empty()) {
    for (const std::string& cell : rows[0].cells) sizes.push_back(natural_in(cell).value_or(-1));
  }
  if (sizes.size() != (array ? 2 : 3) || std::ranges::min(sizes) < 0) {
    text.refuse_at(sizes_line, "the sizes must follow the banner, as 'ROWS COLUMNS{}'",
                   array ? "" : " ENTRIES");
  }
  order = sizes[0];
  if (sizes[1] != order) {
    text.refuse_at(sizes_line, "the matrix has {} rows and {} columns, but must be square", order,
                   sizes[1]);
  }
  rows = rows.subspan(1);
  const mpz_class promised = array ? entries_in_array(*this) : mpz_class(sizes[2]);
  if (promised != rows.size()) {
    text.refuse_at(sizes_line,
                   "it promises {} entries, but {} follow; if they are right, correct it",
                   promised.get_str(), rows.size());
  }
  entries.reserve(rows.size());
  (array ? place_in_array : place_by_coordinates)(*this, rows, text);
}

}  // namespace rankwise::detail
