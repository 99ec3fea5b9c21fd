#pragma once

// What all commands that use the engine share: the window, the result file, the run and its report.

#include <string_view>

#include "drivers/cli/request.hpp"
#include "engine/result.hpp"
#include "engine/run/task.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {

inline constexpr std::string_view kRunOptions =
    "part out checkpoint-every time-limit estimate force";
inline constexpr std::string_view kJobOptions = "where plugin order from to";

// `job` holds the command's own parts; the family, order and filter come from the request.
ExitStatus run_job(const Request& request, Family family, Job job);

// Runs a summing_task. The job's command reports the result; see Command::report.
ExitStatus run_sums(const Request& request, Job job, const Result::Inputs& inputs,
                    const BigInt& shards, const std::function<ShardFunction()>& make_function);

Result::Inputs inputs_of(const Family& family);

// Prints a complete result. `how` ends its summary.
ExitStatus report(const Result& result, const Context& context, std::string_view how = {});

}  // namespace rankwise::detail
