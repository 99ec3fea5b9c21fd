#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace rankwise::detail {

// Those that this binary has and this processor runs, best first.
const std::vector<std::string>& instruction_sets();
std::string current_instruction_set();

// Applies to families made afterwards. Call it while no other thread runs.
void use_instruction_set(std::string_view name);

}  // namespace rankwise::detail
