#pragma once

#include "drivers/cli/command.hpp"

namespace rankwise::detail {

Request parse_command_line(const Command& command, const Context& context);

}  // namespace rankwise::detail
