#pragma once

// A square matrix in Matrix Market's format: a banner, the sizes, and entries with their
// coordinates or column by column.

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "drivers/input/text.hpp"

namespace rankwise::detail {

class MatrixMarket {
 public:
  struct Entry {
    std::int64_t row;  // from 0
    std::int64_t column;
    std::size_t line;
    std::vector<std::string> values;  // as many as the line has
  };

  // 0 if there is none.
  static std::size_t find_banner(const Text& text);

  // The text must have a banner.
  explicit MatrixMarket(const Text& text);

  // Whether the banner has this word, such as `array`, `pattern` or `skew`.
  bool says(std::string_view word) const { return banner_.find(word) != std::string::npos; }
  // Then each entry stands for its mirror image too.
  bool has_one_triangle() const { return says("symmetric") || says("hermitian") || says("skew"); }

  std::size_t banner_line;
  std::size_t sizes_line = 0;
  std::int64_t order = 0;
  std::vector<Entry> entries;

 private:
  std::string banner_;
};

}  // namespace rankwise::detail
