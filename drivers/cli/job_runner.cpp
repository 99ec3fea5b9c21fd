#include "drivers/cli/job_runner.hpp"

#include <optional>
#include <utility>

#include <algorithm>
#include <charconv>
#include <filesystem>
#include "drivers/cli/command.hpp"
#include "drivers/cli/output/estimate_text.hpp"
#include "drivers/cli/output/progress.hpp"
#include "drivers/cli/output/result_text.hpp"
#include "drivers/cli/output/streams.hpp"
#include "drivers/cli/series.hpp"
#include "drivers/input/line_input.hpp"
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

std::optional<ObjectInput> objects_of(const Request& request) {
  if (!request.has("objects")) {
    if (request.has("in")) refuse("--in is the form of --objects FILE; for the output, use --as");
    return std::nullopt;
  }
  request.exclude("objects", "sample");
  request.exclude("objects", "each");
  return ObjectInput{.lines = open_on_every_rank(request, request.text("objects")),
                     .form = request.text("in"),
                     .is_read_ahead = request.context.cluster.size() > 1 || request.has("part") ||
                                      request.has("out") || request.has("estimate")};
}

std::string pace_text(const Run& run) {
  std::string text =
      fmt::format("{} on {}", duration_text(run.seconds), counted(run.threads, "thread"));
  if (run.ranks > 1) text += " of " + counted(run.ranks, "rank");
  return text;
}

std::string coverage_text(const Query::Answer& answer) {
  const Result& result = answer.result;
  if (result.job.finds_classes() || (!result.job.has_filter() && !result.job.keeps_top()))
    return {};
  const Tally& tally = result.tally;
  return fmt::format("{} covered, {} evaluated{}; ",
                     tally.skipped_uncounted ? "all" : tally.visited.get_str(),
                     tally.evaluated.get_str(), answer.has_merged ? ", through merged states" : "");
}

}  // namespace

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

LineInput open_on_every_rank(const Request& request, const std::string& path) {
  if (std::error_code ignored;
      request.context.cluster.size() > 1 &&
      (path == "-" || path == "/dev/stdin" || !std::filesystem::is_regular_file(path, ignored))) {
    refuse("under MPI every rank reads {} itself, so it must be a regular file that all can see",
           quote(path));
  }
  return open_lines(path);
}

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
  if (request.text("objects") == "-" && std::ranges::count(request.words, "-") != 0)
    refuse("standard input cannot hold both a parameter and the objects; put one in a file");
  return description_of(request, std::move(job), request.whole_family());
}

Query::Description description_of(const Request& request, Job job, Family family) {
  job.order = request.text("order");
  job.within = request.text("within");
  job.where = request.text("where");
  job.up_to = join(request.expressions("up-to"), ",");
  if (request.has("tolerance")) job.tolerance = parse_tolerance(request.text("tolerance"));
  return {.family = std::move(family),
          .job = std::move(job),
          .slice = request.slice(),
          .plugins = request.plugins(),
          .prunes = !request.has("no-prune"),
          .allowance = request.allowance(),
          .objects = objects_of(request)};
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

ExitStatus run_job(const Request& request, const Job& job) {
  if (request.has("each")) return run_series(request, job, each_graph(request));
  return run_query(request, query_of(request, job));
}

ExitStatus report_stop(const Request& request, const Query::Answer& answer) {
  const Result& result = answer.result;
  const std::string out = quote(request.text("out"));
  const bool has_no_share =
      result.job.command == "count" || (reads_objects(result.job) && !request.has("out"));
  const std::string state =
      fmt::format("stopped by {} after {}{}", answer.stop_reason, pace_text(result.runs.back()),
                  has_no_share ? "" : ", " + result.percent_done() + " done");
  if (!answer.stuck.empty()) complain(answer.stuck);
  if (answer.is_unsaved) fail("{}", state);
  complain(state + (request.has("out") ? "; " + out + " is saved, and the same command resumes it"
                                       : "; nothing is saved, since there is no --out"));
  return ExitStatus::stopped;
}

void print_answer(const Result& result) try {
  if (is_series(result.job)) {
    print_series(result);
  } else {
    print_result(result);
  }
} catch (const Error& error) {
  if (!reads_objects(result.job)) throw;
  throw Error(error.status(), naming_line(error.what()));
}

ExitStatus report(const Result& result, const Context& context, std::string_view how) {
  const Command& command = find_named(commands(), result.job.command, "command");
  ExitStatus status = ExitStatus::finished;
  if (command.report == nullptr) {
    print_answer(result);
  } else if (result.window.size() == result.total) {
    status = command.report(result, context);
  } else {
    note("this is one part, which has no answer of its own; merge the result files of all parts");
  }
  const std::string findings = is_series(result.job)
                                   ? counted(result.tally.visited, result.job.order)
                                   : findings_text(result);
  note(fmt::format("{}{}{}", findings, how.empty() ? "" : "; ", how));
  return status;
}

}  // namespace rankwise::detail
