#include "drivers/cli/command.hpp"
#include "drivers/cli/job_runner.hpp"
#include "drivers/cli/output/streams.hpp"

namespace rankwise::detail {
namespace {

ExitStatus do_list(const Request& request) {
  const Job job{.command = "list",
                .listing = Listing{.form = request.text("as"),
                                   .with = request.expressions("with"),
                                   .ranks = request.has("ranks"),
                                   .limit = request.number("limit", UINT64_MAX)}};
  if (request.has("each")) return run_job(request, job);
  query_of(request, job).list(request.threads(), [](std::string_view lines) {
    write_out(lines);
    flush_out();
  });
  return ExitStatus::finished;
}

}  // namespace

Command list_command() {
  return {
      .name = "list",
      .operands = "FAMILY PARAMETER...",
      .summary = "Print the objects in order, one a line.",
      .option_names =
          "limit as ranks with where up-to tolerance no-prune order from to part objects in each",
      .examples = {"dyck 4 --ranks --with area,height",
                   "permutations 30 --from 1000000000000 --limit 5",
                   "set-partitions 6 --blocks 3 --where 'singletons == 0' --as blocks"},
      .run = do_list};
}

}  // namespace rankwise::detail
