#pragma once

// From a command line to a query, and from its answer to the output.

#include <string_view>

#include "drivers/cli/request.hpp"
#include "engine/query.hpp"

namespace rankwise::detail {

inline constexpr std::string_view kRunOptions =
    "part out checkpoint-every time-limit estimate force";
inline constexpr std::string_view kJobOptions =
    "where up-to tolerance no-prune order from to objects in each";

// `job` holds the command's own parts; the family, order, filter and slice come from the request.
Query::Description description_of(const Request& request, Job job);
// The same for a family that is at hand.
Query::Description description_of(const Request& request, Job job, Family family);
Query query_of(const Request& request, Job job);
// The job's command reports the sums; see Command::report.
Query query_of(const Request& request, Query::Summation summation);

// A file that is too large to share; under MPI it refuses a pipe.
LineInput open_on_every_rank(const Request& request, const std::string& path);

Query::Settings settings_of(const Request& request);
// Runs or estimates it, and prints the outcome.
ExitStatus run_query(const Request& request, const Query& query);

// Runs a job on the request's one family, as Query::run does.
using Solver = std::optional<Query::Answer> (*)(const Request&, const Job&, const Query::Settings&);
// Runs the job on the request's one family, or on each of its sizes or graphs, and prints the
// outcome. Without a solver it is a query.
ExitStatus run_job(const Request& typed, const Job& job, Solver solve = nullptr);

// In the request's style. It also takes a series, and a user's objects.
void print_answer(const Request& request, const Result& result);
// Prints the answer, or says why there is none.
ExitStatus conclude(const Request& request, const Query::Answer& answer);
// "2.1 s on 4 threads", and more, for an answer that was run.
std::string effort_text(const Query::Answer& answer);
// The end of a message about a stop.
std::string resumption_text(const Request& request);
// Says why a run ended before its result was complete.
ExitStatus report_stop(const Request& request, const Query::Answer& answer,
                       std::string_view prefix = {});
// Prints a complete result. `how` ends its summary.
ExitStatus report(const Request& request, const Result& result, std::string_view how = {});

}  // namespace rankwise::detail
