#pragma once

// The shards of `verify` are laid over a family's orders, so a saved job must keep its orders when
// the family gains one. The job names them, unless they are just those of the first release.

#include "drivers/cli/request.hpp"
#include "engine/job.hpp"

namespace rankwise::detail {

// Names all the family's orders in the job, or those of the job that `--out` resumes.
void record_orders(const Request& request, const Family& family, Job& job);

void keep_recorded_orders(const Job& job, Family& family);

}  // namespace rankwise::detail
