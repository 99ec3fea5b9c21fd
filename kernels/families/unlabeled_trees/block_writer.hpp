#pragma once

#include "kernels/families/unlabeled_trees/level_rows.hpp"
#include "kernels/model/form.hpp"

namespace rankwise::detail::unlabeled {

// Writes tiles of trees with n nodes, a block of rows at a time.
LineWriter block_writer(RowForm form, Symbol n);

}  // namespace rankwise::detail::unlabeled
