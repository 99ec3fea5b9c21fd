#pragma once

// With r elements left and m blocks open, the ways to finish number
//     T(r, m) = m T(r - 1, m) + T(r - 1, m + 1).
// The whole table would take n^3 log n bits, so ranks keep one column of it: solved for its last
// term, the recurrence turns column m into column m + 1.
//
// For r from 0 up, the Bell numbers 1, 1, 2, 5 are column 0. Column 1 is 1, 2, 5, and column 2 is
// 1, 3.

#include <vector>

#include "kernels/families/set_partitions/set_partitions.hpp"

namespace rankwise::detail::set_partitions {

// T(r, open) for r up to the number of elements left, kept up to date element by element.
class Completions {
 public:
  explicit Completions(Size size);

  Symbol open() const { return open_; }
  // If the next element joins any one open block.
  const BigInt& if_joining() const { return column_[column_.size() - 2]; }
  BigInt if_opening() const { return column_.back() - if_joining() * open_; }
  void take(Symbol block);

 private:
  std::vector<BigInt> column_;
  Symbol open_ = 0;
};

// T(r, m) as doubles, for r + m up to n and at most so many blocks in the end.
std::vector<std::vector<double>> rough_completions(Symbol n, Symbol most_blocks);

}  // namespace rankwise::detail::set_partitions
