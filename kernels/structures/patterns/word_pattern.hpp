#pragma once

// Patterns in words of numbers. An occurrence is a subsequence whose entries compare with each
// other as the pattern's do, ties included. Some neighbours may have to be adjacent in the word (a
// vincular pattern), and some regions around the occurrence may have to be empty (a mesh pattern).

#include <cstdint>
#include <string_view>
#include <vector>

#include "kernels/base/object.hpp"

namespace rankwise::detail::patterns {

struct WordPattern {
  static constexpr std::size_t kLongest = 100;

  // Column c lies between the entries c and c + 1, counted from 1, and row r between the values r
  // and r + 1. So both run from 0 to the length.
  struct Cell {
    std::size_t column;
    std::size_t row;
  };

  Object entries;                       // every value from 1 to the largest
  std::vector<bool> touches_next = {};  // for each entry
  std::vector<Cell> shaded = {};

  bool is_classical() const;
  bool has_ties() const;
  // Whether an occurrence in a prefix is one in the whole word.
  bool survives_appending() const;
  // Of those whose last entry is at index `first_end` or later, up to `most`.
  std::int64_t occurrences(ObjectView word, std::int64_t most, std::size_t first_end = 0) const;
};

// Reads `1324, [2,1,3], 1-32, consecutive(132), mesh(21, (0,0), (1,2))`. Numbers that together form
// one permutation, as in `2,1,3`, are one pattern.
std::vector<WordPattern> read_patterns(std::string_view text);

}  // namespace rankwise::detail::patterns
