#pragma once

#include <vector>

#include "kernels/base/big.hpp"
#include "kernels/families/derivations/shapes.hpp"
#include "kernels/structures/exact/add_product.hpp"

namespace rankwise::detail::derivations {

// The number of trees of each part, at each size.
using Counts = std::vector<std::vector<BigInt>>;

Counts count_trees(const Shapes& shapes);

}  // namespace rankwise::detail::derivations
