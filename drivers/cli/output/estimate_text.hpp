#pragma once

#include "drivers/cli/request.hpp"
#include "engine/run/task.hpp"

namespace rankwise::detail {

// Times the plan for a few seconds. Prints the cost of these positions, and how to submit them.
void print_estimate(const Request& request, const Task& task, const IntervalSet& positions);

// One word for a POSIX shell.
std::string shell_word(std::string_view text);

}  // namespace rankwise::detail
