#pragma once

// A permutation is a pair of standard tableaux of one shape (Robinson and Schensted), and so a path
// that builds the shape cell by cell and then takes it apart. A symbol is the cell's row. The
// first row is as long as the longest increasing subsequence. For n = 30 that statistic needs about
// 50,000 shapes, where patience piles would need 10^9 states.

#include "kernels/model/machine.hpp"

namespace rankwise::detail::permutations {

inline constexpr Symbol kLargestByShapes = 255;

std::unique_ptr<Machine> shape_machine(Symbol n);
std::unique_ptr<PathFold> first_row_fold(Symbol n);

}  // namespace rankwise::detail::permutations
