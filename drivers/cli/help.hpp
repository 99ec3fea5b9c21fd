#pragma once

#include <string>

#include "drivers/cli/command.hpp"

namespace rankwise::detail {

std::string program_help();
std::string command_help(const Command& command, const std::vector<FamilyType>& catalog);

}  // namespace rankwise::detail
