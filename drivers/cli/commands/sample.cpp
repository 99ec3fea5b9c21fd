#include <random>

#include "drivers/cli/command.hpp"
#include "drivers/cli/job_runner.hpp"
#include "drivers/cli/output/streams.hpp"

namespace rankwise::detail {
namespace {

ExitStatus do_sample(const Request& request) {
  const std::uint64_t seed = request.number("seed", std::random_device()());
  const Job job{
      .command = "sample",
      .listing = Listing{.form = request.text("as"), .with = request.expressions("with")},
      .sampling = Sampling{
          .count = request.number("count", 1), .seed = seed, .program_version = program_version()}};
  query_of(request, job).list(request.threads(), write_out);
  if (!request.has("seed")) note(fmt::format("--seed {} gives these again", seed));
  return ExitStatus::finished;
}

}  // namespace

Command sample_command() {
  return {.name = "sample",
          .operands = "FAMILY PARAMETER...",
          .summary = "Print exactly uniform random objects.",
          .option_names = "count seed as with part order",
          .examples = {"permutations 10 --count 3 --seed 1 --with cycles", "dyck 1000 --as levels"},
          .run = do_sample};
}

}  // namespace rankwise::detail
