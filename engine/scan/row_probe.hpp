#pragma once

#include "engine/plan.hpp"
#include "engine/schedule/interval_set.hpp"

namespace rankwise::detail {

// Refuses a table that is certain to pass kMostBins within these ranks, long before it has been
// built that far. It sets a bit for the hash of each row, and there are at least as many rows as
// bits. It gives up as soon as most rows are old ones, and after a few seconds at most.
void refuse_overlong_tables(const Plan& plan, const Interval& ranks);

}  // namespace rankwise::detail
