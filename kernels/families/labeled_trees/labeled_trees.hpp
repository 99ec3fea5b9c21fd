#pragma once

// The parts of the family of trees on the vertices 1 to n (OEIS A000272). An object is its Prüfer
// code: the neighbour of the smallest leaf, which is then removed, until two vertices are left.

#include <vector>

#include "kernels/model/family.hpp"

namespace rankwise::detail::labeled_trees {

// Kernels that rebuild the tree keep a bit for each vertex in a lane.
inline constexpr Symbol kLargestRebuilt = 32;

constexpr Symbol code_length(Symbol n) { return n < 2 ? 0 : n - 2; }

// Parents count from 0, as in structures/trees/tree.hpp, and the last vertex is the root.
Object parents_of_code(Symbol n, ObjectView code);
// Takes any root, and refuses what is not one tree on n vertices.
Object code_of_parents(Symbol n, ObjectView parents);

Order lex_order(Symbol n, const Coding& coding);
std::vector<Statistic> statistics(Symbol n);
struct Kernels {
  TileKernel leaves;
  TileKernel max_degree;
  TileKernel diameter;
  TileKernel wiener;
  TileKernel independence;
};
extern Dispatched<Kernels()> kernels;

// Adds the default order's tree of prefixes, the machines, and the statistics' folds.
Family with_prefixes(Symbol n, Family family);

}  // namespace rankwise::detail::labeled_trees
