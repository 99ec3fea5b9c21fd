#pragma once

#include <string>
#include <vector>

#include "kernels/model/family.hpp"

namespace rankwise::detail {

// The whole program, over these families. `arguments` starts with its own name. Returns the exit
// status, and may be called once in a process.
int run_program(const std::vector<std::string>& arguments, const std::vector<FamilyType>& catalog);

}  // namespace rankwise::detail
