#pragma once

// The one level sequence that stands for each unlabeled tree.

#include "kernels/base/object.hpp"

namespace rankwise::detail::unlabeled {

// The largest level sequence, with the root at level 0. The nodes may be numbered in any way.
Object canonical_rooted(ObjectView parents);
// The same from a centroid; of two, the one that gives the larger sequence.
Object canonical_free(ObjectView parents);

// The same for a small forest that is not empty, from its subtree sizes in preorder. Returns the
// end of the levels. It allocates nothing, but recurses as deep as there are nodes.
Symbol* write_largest_levels(ObjectView sizes, Symbol root_level, Symbol* out);

}  // namespace rankwise::detail::unlabeled
