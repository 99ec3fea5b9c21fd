#pragma once

// Text as rows of cells, from a spreadsheet, a program or a person.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "drivers/input/text.hpp"

namespace rankwise::detail {

// Such as `#N/A`, which is no comment.
bool is_spreadsheet_error(std::string_view cell);
bool is_comment(std::string_view line);
// Not empty, and no comment.
bool has_content(std::string_view line);
// Also of the no-break and zero-width spaces that come with pasted text.
std::string_view trim_cell(std::string_view cell);
std::vector<std::string_view> words_in(std::string_view line);

struct Table {
  static constexpr char kBlanks = ' ';

  struct Row {
    std::size_t line;
    // Trimmed and unquoted, with no empty ones at the end. Brackets keep `(0, 1)` in one cell.
    std::vector<std::string> cells;
  };

  // Finds the separator, unless it is known. Leaves out empty rows, and comments, which start with
  // `#`, `%` or `//`.
  explicit Table(const Text& text, std::optional<char> known = std::nullopt);

  char separator = kBlanks;  // or a tab, semicolon, comma or bar
  std::vector<Row> rows;
};

}  // namespace rankwise::detail
