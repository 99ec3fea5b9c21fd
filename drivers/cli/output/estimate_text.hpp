#pragma once

#include "drivers/cli/request.hpp"
#include "engine/query.hpp"

namespace rankwise::detail {

// Prints the cost, and how to submit the job.
void print_estimate(const Request& request, const Query& query, const Estimate& cost);

// One word for a POSIX shell.
std::string shell_word(std::string_view text);

}  // namespace rankwise::detail
