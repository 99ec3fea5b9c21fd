#pragma once

// One job on each size of a parameter A..B, in turn, and each on all threads and MPI ranks.

#include "drivers/cli/job_runner.hpp"
#include "drivers/cli/size_range.hpp"

namespace rankwise::detail {

// The range is the request's own, and is left at some size.
ExitStatus run_range(Request& request, const SizeRange& range, const Job& job, Solver solve);

}  // namespace rankwise::detail
