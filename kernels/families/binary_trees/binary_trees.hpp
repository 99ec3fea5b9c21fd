#pragma once

// The parts of the family of binary trees with n nodes (OEIS A000108). A tree is the Dyck word
// `(` left `)` right. Read as a forest, that word makes a left link the first child and a right
// link the next sibling, and a node's level is the number of left links above it.

#include <algorithm>
#include <vector>

#include "kernels/families/dyck/recoded.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::binary_trees {

Order skarbek_order(Symbol n);
Order korsh_order(Symbol n);
Order rotation_order(Symbol n);
Order prune_graft_order(Symbol n);
Order cool_lex_order(Symbol n);
Order by_size_order(Symbol n);
std::vector<Form> forms();
std::vector<Statistic> statistics(Symbol n);
struct Kernels {
  TileKernel height;
  TileKernel leaves;
  TileKernel path_length;
  TileKernel strahler;
};
extern Dispatched<Kernels()> kernels;
// To levels, from the codes in which those orders are simple.
struct Recodes {
  Recode from_dual;
  Recode from_lex_twin;
  Recode from_right_depths;
  Recode from_left_sizes;
};
extern Dispatched<Recodes()> recodes;
// Looks the kernel up when it is called, since the instruction set may change.
template <Recode Recodes::* kWhich>
void to_levels(const Tile& from, TailTable& to, std::size_t lane) {
  (recodes().*kWhich)(from, to, lane);
}

void sample(Symbol n, Random& random, Object& word);

// The Strahler number of a node whose subtrees have these.
inline Symbol confluence(Symbol left, Symbol right) {
  return left == right ? left + 1 : std::max(left, right);
}

// Adds the default order's tree of prefixes, the machines, and the statistics' folds.
Family with_prefixes(Symbol n, Family family);

}  // namespace rankwise::detail::binary_trees
