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
#include "drivers/cli/output/table_json.hpp"
#include "drivers/cli/pictures/pictures.hpp"
#include "drivers/cli/range/range_run.hpp"
#include "drivers/cli/saved_series.hpp"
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
  LineInput lines = open_on_every_rank(request, request.text("objects"));
  if (request.context.cluster.rank() == 0) {
    note(fmt::format(
        "reading {} as objects: one on each line, in {}", lines.name,
        request.has("in") ? "the form " + quote(request.text("in")) : "their first form"));
  }
  return ObjectInput{.lines = std::move(lines),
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

std::optional<Query::Answer> solve_by_query(const Request& request, const Job& job,
                                            const Query::Settings& settings) {
  return query_of(request, job).run(settings, request.context.cluster);
}

}  // namespace

std::string effort_text(const Query::Answer& answer) {
  const Job& job = answer.result.job;
  const Run& run = answer.result.runs.back();
  // Without an expression the objects are only counted, which is no rate.
  const bool evaluated = (job.has_filter() && !answer.has_merged) || !job.by.empty() ||
                         !job.sums.empty() || (job.search && job.search->has_objective());
  const double rate = static_cast<double>(run.objects) / run.seconds;
  return coverage_text(answer) + pace_text(run) +
         (evaluated ? ", " + rounded(rate) + " objects/s" : "");
}

ExitStatus conclude(const Request& request, const Query::Answer& answer) {
  const Result& result = answer.result;
  if (!result.complete()) return report_stop(request, answer);
  ExitStatus status = ExitStatus::finished;
  if (result.job.command == "count") {
    print_answer(request, result);
  } else {
    status =
        report(request, result,
               answer.was_run ? effort_text(answer) : "read from " + quote(request.text("out")));
  }
  return answer.is_unsaved ? ExitStatus::failed : status;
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

ExitStatus run_job(const Request& typed, const Job& job, Solver solve) {
  Request request = typed;
  // There it is the objects' form, which the job has, and not the table's.
  if (job.search || job.listing) request.options.erase("as");
  if (request.has("offset") && !request.has("expect")) refuse("--offset needs --expect B-FILE");
  if (const std::optional<SizeRange> range = job.listing ? std::nullopt : SizeRange::find(request))
    return run_range(request, *range, job, solve == nullptr ? solve_by_query : solve);
  if (request.has("expect")) refuse("--expect needs a range of sizes, such as 1..9 or 5..5");
  if (request.has("each")) return run_series(request, job, each_graph(request));
  // A style that does not suit the job is refused before the run.
  [[maybe_unused]] const TableWriter trial(request, {.job = job}, blank_tables(job));
  if (solve == nullptr) return run_query(request, query_of(request, job));
  const std::optional<Query::Answer> answer = solve(request, job, settings_of(request));
  return answer ? conclude(request, *answer) : ExitStatus::finished;
}

std::string resumption_text(const Request& request) {
  return request.has("out")
             ? "; " + quote(request.text("out")) + " is saved, and the same command resumes it"
             : "; nothing is saved, since there is no --out";
}

ExitStatus report_stop(const Request& request, const Query::Answer& answer,
                       std::string_view prefix) {
  const Result& result = answer.result;
  const bool has_no_share =
      result.job.command == "count" || (reads_objects(result.job) && !request.has("out"));
  const std::string state = fmt::format("{}stopped by {} after {}{}", prefix, answer.stop_reason,
                                        pace_text(result.runs.back()),
                                        has_no_share ? "" : ", " + result.percent_done() + " done");
  if (!answer.stuck.empty()) complain(answer.stuck);
  if (answer.is_unsaved) fail("{}", state);
  complain(state + resumption_text(request));
  return ExitStatus::stopped;
}

void print_answer(const Request& request, const Result& result) try {
  if (is_series(result.job)) return print_series(request, result);
  TableWriter writer(request, {.job = result.job, .heading = chart_heading(result)},
                     blank_tables(result.job));
  if (writer.is_plain()) {
    // This holds no copy of the rows, which may be millions.
    print_result(result);
  } else {
    writer.add(text_tables(result));
    writer.finish(result.complete(), json_summary(result));
  }
  note_inferences(result);
} catch (const Error& error) {
  if (!reads_objects(result.job)) throw;
  throw Error(error.status(), naming_line(error.what()));
}

ExitStatus report(const Request& request, const Result& result, std::string_view how) {
  const Command& command = find_named(commands(), result.job.command, "command");
  ExitStatus status = ExitStatus::finished;
  if (command.report == nullptr) {
    print_answer(request, result);
  } else if (result.window.size() == result.total) {
    status = command.report(result, request.context);
  } else {
    note("this is one part, which has no answer of its own; merge the result files of all parts");
  }
  const std::string findings =
      is_series(result.job)
          ? counted(result.tally.visited,
                    result.job.settings.contains("range") ? "size" : result.job.order)
          : findings_text(result);
  note(fmt::format("{}{}{}", findings, how.empty() ? "" : "; ", how));
  return status;
}

}  // namespace rankwise::detail
