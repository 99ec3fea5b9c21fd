#pragma once

// From a command line to a query, and from its answer to the output.

#include <string_view>

#include "drivers/cli/request.hpp"
#include "engine/query.hpp"

namespace rankwise::detail {

inline constexpr std::string_view kRunOptions =
    "part out checkpoint-every time-limit estimate force";
inline constexpr std::string_view kJobOptions = "where up-to tolerance no-prune order from to";

// `job` holds the command's own parts; the family, order, filter and slice come from the request.
Query::Description description_of(const Request& request, Job job);
Query query_of(const Request& request, Job job);
// The job's command reports the sums; see Command::report.
Query query_of(const Request& request, Query::Summation summation);

Query::Settings settings_of(const Request& request);
// Runs or estimates it, and prints the outcome.
ExitStatus run_query(const Request& request, const Query& query);

// Says why a run ended before its result was complete.
ExitStatus report_stop(const Request& request, const Query::Answer& answer);
// Prints a complete result. `how` ends its summary.
ExitStatus report(const Result& result, const Context& context, std::string_view how = {});

}  // namespace rankwise::detail
