#pragma once

#include "kernels/model/family.hpp"

namespace rankwise::detail::unlabeled {

// For n = 0 there is no tree, and so no sampler.
Sampler rooted_sampler(Symbol n);
Sampler free_sampler(Symbol n);

}  // namespace rankwise::detail::unlabeled
