#include "drivers/cli/job_runner.hpp"

#include <optional>
#include <utility>

#include <charconv>
#include "drivers/cli/command.hpp"
#include "drivers/cli/output/estimate_text.hpp"
#include "drivers/cli/output/progress.hpp"
#include "drivers/cli/output/result_text.hpp"
#include "drivers/cli/output/streams.hpp"
#include "kernels/base/quantities.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

constexpr double kProbingSeconds = 3;

double parse_tolerance(std::string_view text) {
  double share = 0;
  const char* const last = std::to_address(text.end());
  const auto [end, error] = std::from_chars(std::to_address(text.begin()), last, share);
  if (error != std::errc{} || end != last || !(0 <= share && share < 1))
    refuse("--tolerance must be at least 0 and below 1, such as 1e-12, not {}", quote(text));
  return share;
}

std::string pace_text(const Run& run) {
  std::string text =
      fmt::format("{} on {}", duration_text(run.seconds), counted(run.threads, "thread"));
  if (run.ranks > 1) text += " of " + counted(run.ranks, "rank");
  return text;
}

std::string coverage_text(const Query::Answer& answer) {
  const Result& result = answer.result;
  if (!result.job.has_filter() && !result.job.keeps_top()) return {};
  const Tally& tally = result.tally;
  return fmt::format("{} covered, {} evaluated{}; ",
                     tally.skipped_uncounted ? "all" : tally.visited.get_str(),
                     tally.evaluated.get_str(), answer.has_merged ? ", through merged states" : "");
}

ExitStatus conclude(const Request& request, const Query::Answer& answer) {
  const Result& result = answer.result;
  const Context& context = request.context;
  const std::string out = quote(request.text("out"));
  if (!answer.was_run) return report(result, context, "read from " + out);

  const Run& run = result.runs.back();
  if (result.complete()) {
    // Without an expression the objects are only counted, which is no rate.
    const Job& job = result.job;
    const bool evaluated = (job.has_filter() && !answer.has_merged) || !job.by.empty() ||
                           !job.sums.empty() || (job.search && job.search->has_objective());
    const double rate = static_cast<double>(run.objects) / run.seconds;
    const ExitStatus status = report(result, context,
                                     coverage_text(answer) + pace_text(run) +
                                         (evaluated ? ", " + rounded(rate) + " objects/s" : ""));
    return answer.is_unsaved ? ExitStatus::failed : status;
  }
  return report_stop(request, answer);
}

}  // namespace

Query::Settings settings_of(const Request& request) {
  Query::Settings settings{.threads = request.has("threads") ? request.threads() : 0,
                           .force = request.has("force")};
  if (request.has("out")) settings.out = request.text("out");
  if (request.has("time-limit")) {
    settings.deadline =
        request.context.started_at + parse_duration(request.text("time-limit"), "--time-limit");
  }
  if (request.has("checkpoint-every")) {
    settings.checkpoint_seconds =
        parse_duration(request.text("checkpoint-every"), "--checkpoint-every");
    if (!settings.out) refuse("--checkpoint-every needs a file to write; add --out FILE.h5");
  }
  return settings;
}

Query::Description description_of(const Request& request, Job job) {
  job.order = request.text("order");
  job.within = request.text("within");
  job.where = request.text("where");
  job.up_to = join(request.expressions("up-to"), ",");
  if (request.has("tolerance")) job.tolerance = parse_tolerance(request.text("tolerance"));
  return {.family = request.whole_family(),
          .job = std::move(job),
          .slice = request.slice(),
          .plugins = request.plugins(),
          .prunes = !request.has("no-prune"),
          .allowance = request.allowance()};
}

Query query_of(const Request& request, Job job) {
  return Query(description_of(request, std::move(job)), on_standard_error());
}

Query query_of(const Request& request, Query::Summation summation) {
  summation.slice = request.slice();
  return Query(std::move(summation), on_standard_error());
}

ExitStatus run_query(const Request& request, const Query& query) {
  const Query::Settings settings = settings_of(request);
  Cluster& cluster = request.context.cluster;
  if (request.has("estimate") && cluster.rank() == 0) {
    print_estimate(request, query, query.estimate(settings, kProbingSeconds));
    return ExitStatus::finished;
  }
  const std::optional<Query::Answer> answer = query.run(settings, cluster);
  return answer ? conclude(request, *answer) : ExitStatus::finished;
}

ExitStatus report_stop(const Request& request, const Query::Answer& answer) {
  const Result& result = answer.result;
  const std::string out = quote(request.text("out"));
  const std::string state =
      fmt::format("stopped by {} after {}{}", answer.stop_reason, pace_text(result.runs.back()),
                  result.job.command == "count" ? "" : ", " + result.percent_done() + " done");
  if (!answer.stuck.empty()) complain(answer.stuck);
  if (answer.is_unsaved) fail("{}", state);
  complain(state + (request.has("out") ? "; " + out + " is saved, and the same command resumes it"
                                       : "; nothing is saved, since there is no --out"));
  return ExitStatus::stopped;
}

ExitStatus report(const Result& result, const Context& context, std::string_view how) {
  const Command& command = find_named(commands(), result.job.command, "command");
  ExitStatus status = ExitStatus::finished;
  if (command.report == nullptr) {
    print_result(result);
  } else if (result.window.size() == result.total) {
    status = command.report(result, context);
  } else {
    note("this is one part, which has no answer of its own; merge the result files of all parts");
  }
  note(fmt::format("{}{}{}", findings_text(result), how.empty() ? "" : "; ", how));
  return status;
}

}  // namespace rankwise::detail
