#pragma once

#include <vector>

#include "kernels/model/family.hpp"

namespace rankwise::detail {

const std::vector<FamilyType>& built_in_families();

}  // namespace rankwise::detail
