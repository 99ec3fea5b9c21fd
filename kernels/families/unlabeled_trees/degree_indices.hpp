#pragma once

#include "kernels/structures/trees/degrees.hpp"

namespace rankwise::detail::unlabeled {

TileFunction degree_index_kernel(const trees::DegreeIndex& index);

}  // namespace rankwise::detail::unlabeled
