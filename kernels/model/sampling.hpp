#pragma once

#include <cstdint>

#include "kernels/model/family.hpp"

namespace rankwise::detail {

// An endless order whose object i is sample i: uniform over the family, and decided by the seed and
// i alone. So samples shard, resume and merge like ranks. It has no `rank`.
// Refuses a family that is empty, or has neither ranks nor a sampler.
Order sample_order(const Family& family, std::uint64_t seed);

}  // namespace rankwise::detail
