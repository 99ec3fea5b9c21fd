#pragma once

#include <string>

#include "engine/merge/allowance.hpp"
#include "engine/observer.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {

// The objects that meet a condition, as a family with ranks of its own in the default order. It is
// worked out now: by merging if that can be, and else by a search.
Family subfamily(Family whole, const std::string& condition, const Allowance& allowance,
                 const Observer& observer);

// Refuses another order than the one that a subfamily would have.
void require_default_order(const Family& family, const std::string& order);

}  // namespace rankwise::detail
