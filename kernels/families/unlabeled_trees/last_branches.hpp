#pragma once

#include <memory>

#include "kernels/families/unlabeled_trees/unlabeled_trees.hpp"

namespace rankwise::detail::unlabeled {

// For users' folds over trees.
std::shared_ptr<const TreeFolding> tree_folding(Kind kind, Symbol n);

}  // namespace rankwise::detail::unlabeled
