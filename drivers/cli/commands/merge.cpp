#include <filesystem>

#include "drivers/cli/command.hpp"
#include "drivers/cli/job_runner.hpp"
#include "drivers/cli/output/result_text.hpp"
#include "drivers/cli/output/streams.hpp"
#include "engine/file/result_file.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

Result merge_files(const std::vector<std::string>& names) {
  Result merged = read_result_file(names.front());
  merged.window = merged.whole;
  for (const std::string& name : std::span(names).subspan(1)) {
    Result part = read_result_file(name);
    try {
      merged.merge(std::move(part));
    } catch (const Error& error) {
      refuse("cannot merge {}: {}", quote(name), error.what());
    }
  }
  return merged;
}

// An earlier merge of these parts may go, since nothing of it is lost.
void require_no_loss(const std::string& name, Result merged) {
  try {
    Result old = read_result_file(name);
    if (old.job != merged.job) {
      refuse("{} holds another job: its {}", quote(name), old.job.difference(merged.job));
    }
    old.rescale(std::max(old.shard_bits, merged.shard_bits));
    merged.rescale(old.shard_bits);
    IntervalSet still_needed = old.tally.coverage;
    if (const auto cutoff = merged.tally.cutoff(merged.job)) still_needed.cut(*cutoff);
    for (const Interval& interval : still_needed.intervals()) {
      if (!merged.tally.coverage.covers(interval)) {
        refuse("{} holds ranks in {} that these files lack", quote(name),
               interval.text(old.shard_bits));
      }
    }
  } catch (const Error& error) {
    refuse("{}. It is left as it is; choose another --out, or replace it with --force",
           error.what());
  }
}

ExitStatus do_merge(const Request& request) {
  if (request.words.empty() || !request.has("out")) {
    refuse("merge needs the parts and a file for the whole: merge PART.h5... --out WHOLE.h5");
  }
  const ResultFile file(request.text("out"));
  const Result merged = merge_files(request.words);
  if (!request.has("force") && std::filesystem::exists(file.name()))
    require_no_loss(file.name(), merged);
  file.save(merged);
  if (merged.complete()) return report(request, merged);
  complain(
      fmt::format("{} is saved with gaps: {}. Merge the missing parts too, or fill the gaps: "
                  "run the job without --part and with this --out",
                  quote(file.name()), gaps_text(merged)));
  return ExitStatus::stopped;
}

}  // namespace

Command merge_command() {
  return {.name = "merge",
          .operands = "FILE.h5...",
          .summary = "Join the result files of one job's parts.",
          .option_names = "out force",
          .examples = {"part0.h5 part1.h5 --out whole.h5"},
          .run = do_merge};
}

}  // namespace rankwise::detail
