#pragma once

#include <vector>

#include "kernels/model/family.hpp"

namespace rankwise::detail {

#define RANKWISE_FAMILY(name) FamilyType name##_family();
#include "kernels/families/families.inc"
#undef RANKWISE_FAMILY

const std::vector<FamilyType>& built_in_families();

}  // namespace rankwise::detail
