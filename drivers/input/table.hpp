#pragma once

// Text as rows of cells, from a spreadsheet, a program or a person.

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "drivers/input/names.hpp"
#include "drivers/input/text.hpp"

namespace rankwise::detail {

// Such as `#N/A`, which is no comment.
bool is_spreadsheet_error(std::string_view cell);
bool is_comment(std::string_view line);
// Not empty, and no comment.
bool has_content(std::string_view line);
std::vector<std::string_view> words_in(std::string_view line);

struct Table {
  static constexpr char kBlanks = ' ';

  struct Row {
    std::size_t line;
    // Trimmed and unquoted, with no empty ones at the end. Brackets keep `(0, 1)` in one cell.
    std::vector<std::string> cells;
  };

  Table() = default;
  // Finds the separator, unless it is known. Leaves out empty rows, and comments, which start with
  // `#`, `%` or `//`.
  explicit Table(const Text& text, std::optional<char> known = std::nullopt);
  // The same, without the frame of a printout.
  static Table of_printout(const Text& text);

  // What was skipped. Refuses a comment that may be a row, such as `#7,mill,1`.
  std::vector<std::string> report(const Text& text) const;
  // The comment just above the first row, if it can name the columns, as SNAP's and NumPy's do.
  std::optional<Row> header_in_comment(const Text& text) const;

  char separator = kBlanks;  // or a tab, semicolon, comma or bar
  std::vector<Row> rows;
  std::vector<Row> comments;  // that have several cells
  std::vector<std::string> remarks;
};

// Empty past the row's end.
inline std::string_view cell_at(const Table::Row& row, std::size_t place) {
  return place < row.cells.size() ? row.cells[place] : std::string_view();
}

// As a spreadsheet's last row or column may be named.
bool names_total(std::string_view cell);
// Whether the column counts the rows, from 0 or 1.
bool counts_rows(std::span<const Table::Row> rows, std::size_t place);

}  // namespace rankwise::detail
