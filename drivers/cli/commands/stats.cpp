#include "drivers/cli/command.hpp"
#include "drivers/cli/job_runner.hpp"
#include "engine/result.hpp"

namespace rankwise::detail {
namespace {

ExitStatus do_stats(const Request& request) {
  Job job{.command = "stats", .by = request.texts("by"), .sums = request.expressions("sum")};
  if (request.has("sample")) {
    request.exclude("sample", "from");
    request.exclude("sample", "to");
    job.sampling = {.count = request.number("sample", 0, 1),
                    .seed = request.number("seed", 0),
                    .program_version = program_version()};
  } else if (request.has("seed")) {
    refuse("--seed needs --sample N; without it, stats visits every object");
  }
  return run_job(request, job);
}

}  // namespace

Command stats_command() {
  return {.name = "stats",
          .operands = "FAMILY PARAMETER...",
          .summary = "Visit every object, and count them by their statistics.",
          .option_names = fmt::format("by sum sample seed json plot expect offset {} {}",
                                      kJobOptions, kRunOptions),
          .examples = {"dyck 14 --by area --by height,peaks --out dyck14.h5",
                       "permutations 1..9 --where 'avoids(1324)'",
                       "dyck 1000 --by height --sample 10000 --seed 1",
                       "permutations 16 --by cycles --estimate"},
          .run = do_stats,
          .uses_every_rank = true,
          .own_options = {table_style_option()}};
}

}  // namespace rankwise::detail
