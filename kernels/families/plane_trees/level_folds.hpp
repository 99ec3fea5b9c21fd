#pragma once

// Folds for the height and path length of a forest, along a word of its degrees. They read only
// the symbols, and so suit any machine that has these.

#include "kernels/methods/appending/rule_folds.hpp"

namespace rankwise::detail::plane_trees {

struct DegreeWords {
  Symbol roots = 1;
  Symbol inner = 0;  // at most so many nodes have children, and one does until this is used up
  Symbol (*cost)(Symbol degree) = [](Symbol degree) { return std::min(degree, 1); };  // of `inner`
  Symbol edges = 0;  // the sum of the symbols, which only the path length needs
  // The symbol 1 is a node with two slots, and 0 an empty slot, which adds nothing to a path
  // length.
  bool is_binary = false;
};

struct LevelFolds {
  RuleFold height;
  RuleFold path_length;
};

// The words that are forests in preorder are also forests level by level, though other ones. There
// a fold keeps only how many of the waiting nodes are on the current level.
LevelFolds breadth_first_folds(const DegreeWords& words);
// These keep the level of every waiting node.
LevelFolds preorder_folds(const DegreeWords& words);

}  // namespace rankwise::detail::plane_trees
