#pragma once

#include "kernels/families/arborescences/sandpile.hpp"
#include "kernels/model/order.hpp"

namespace rankwise::detail::arborescences {

// The recurrent states in lexicographic order. No vertex holds more than `most` grains.
Order grain_order(const std::shared_ptr<const Sandpile>& sandpile, Symbol most,
                  std::uint64_t step_cost);

}  // namespace rankwise::detail::arborescences
