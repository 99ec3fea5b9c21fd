#include "drivers/cli/job_runner.hpp"

#include <filesystem>
#include <memory>
#include <optional>
#include <utility>

#include "drivers/cli/command.hpp"
#include "drivers/cli/output/estimate_text.hpp"
#include "drivers/cli/output/progress.hpp"
#include "drivers/cli/output/result_text.hpp"
#include "drivers/cli/output/streams.hpp"
#include "engine/file/result_file.hpp"
#include "engine/file/sha256.hpp"
#include "engine/plan.hpp"
#include "engine/plugin/plugin.hpp"
#include "engine/run/run.hpp"
#include "kernels/base/quantities.hpp"
#include "kernels/base/words.hpp"
#include "kernels/model/sampling.hpp"

namespace rankwise::detail {
namespace {

void add_hashes(const Result::Inputs& inputs, Job& job) {
  for (const auto& [name, content] : inputs) job.inputs[name] = sha256_of(content);
}

std::shared_ptr<const Plan> make_plan(const Request& request, Family family, Job job) {
  Order order = request.order(family);
  job.plugins = add_plugins(family, request.texts("plugin"));
  if (job.sampling) order = sample_order(family, job.sampling->seed);
  job.family = family.name;
  job.parameters = family.arguments.text();
  add_hashes(inputs_of(family), job);
  job.order = order.name;
  job.ranked = order.ranked();
  job.where = trim(request.text("where"));
  return std::make_shared<const Plan>(std::move(job), std::move(family), std::move(order));
}

RunOptions read_options(const Request& request) {
  RunOptions options{.threads = request.threads()};
  options.window =
      fmt::format("{}..{} {}", request.text("from"), request.text("to"), request.text("part"));
  if (request.has("time-limit")) {
    options.deadline =
        request.context.started_at + parse_duration(request.text("time-limit"), "--time-limit");
  }
  if (request.has("checkpoint-every")) {
    options.checkpoint_seconds =
        parse_duration(request.text("checkpoint-every"), "--checkpoint-every");
    if (!request.has("out")) refuse("--checkpoint-every needs a file to write; add --out FILE.h5");
  }
  return options;
}

Result fresh_result(const Request& request, const Plan& plan) {
  const Window window = plan.job.sampling ? request.window(plan.job.sampling->count)
                                          : request.window(plan.family, plan.order);
  const BigInt size = window.part.size();
  if (!size.fits_ulong_p() && !plan.job.stops_at_first() && !request.has("estimate")) {
    refuse(
        "{} has {} objects here, and one result covers fewer than 2^64; narrow it with --from "
        "and --to, or use stats --sample N or search --first",
        plan.job.title(), grouped(size));
  }
  plan.require_small_tables(size);
  return {plan.job, window.total,          window.part, window.whole, Tally::empty(plan.job),
          {},       inputs_of(plan.family)};
}

// What `--out` already holds of this job. Anything else there is refused, unless it may go.
Result resumed(const Request& request, const Result& fresh) {
  const std::string name = request.text("out");
  if (std::error_code ignored; !std::filesystem::is_regular_file(name, ignored)) return fresh;
  try {
    Result saved = read_result_file(name);
    if (saved.job != fresh.job) {
      refuse("{} holds another job: its {}", quote(name), saved.job.difference(fresh.job));
    }
    if (saved.window != fresh.window || saved.total != fresh.total) {
      refuse("{} holds this job for the ranks {}, not {}", quote(name), saved.window.text(),
             fresh.window.text());
    }
    return saved;
  } catch (const Error& error) {
    if (request.has("force")) return fresh;
    refuse("{}. It is left as it is; choose another --out, or replace it with --force",
           error.what());
  }
}

// Returns why it failed, if it did.
std::optional<std::string> try_to_save(const ResultFile& file, const Result& result) {
  try {
    file.save(result);
    return std::nullopt;
  } catch (...) {
    return current_error().what();
  }
}

// A checkpoint that fails leaves the last good one, and the run goes on.
auto checkpointer(const ResultFile& file) {
  return [&file, failing = false](const Result& result) mutable {
    const std::optional<std::string> problem = try_to_save(file, result);
    if (problem && !failing) {
      complain(*problem + "; it keeps the last checkpoint, and the run goes on and tries again");
    }
    if (!problem && failing) complain("checkpoints are being saved again");
    failing = problem.has_value();
  };
}

std::string pace_text(const Run& run) {
  std::string text =
      fmt::format("{} on {}", duration_text(run.seconds), counted(run.threads, "thread"));
  if (run.ranks > 1) text += " of " + counted(run.ranks, "rank");
  return text;
}

ExitStatus conclude(const Result& result, const Outcome& outcome, const ResultFile* file,
                    const Context& context) {
  const std::optional<std::string> unsaved =
      file != nullptr && outcome.is_sound ? try_to_save(*file, result) : std::nullopt;
  if (unsaved)
    complain(*unsaved + "; it keeps the last checkpoint. Make room, and repeat the command");
  if (outcome.error) throw Error(*outcome.error);

  const Run& run = result.runs.back();
  if (result.complete()) {
    // Without an expression the objects are only counted, which is no rate.
    const Job& job = result.job;
    const bool evaluated =
        !job.where.empty() || !job.by.empty() || (job.search && job.search->has_objective());
    const double rate = static_cast<double>(run.objects) / run.seconds;
    const ExitStatus status = report(
        result, context, pace_text(run) + (evaluated ? ", " + rounded(rate) + " objects/s" : ""));
    return unsaved ? ExitStatus::failed : status;
  }
  const std::string state = fmt::format("stopped by {} after {}, {} done", outcome.stop_reason,
                                        pace_text(run), percent_done(result));
  if (unsaved) fail("{}", state);
  complain(state + (file != nullptr
                        ? "; " + quote(file->name()) + " is saved, and the same command resumes it"
                        : "; nothing is saved, since there is no --out"));
  return ExitStatus::stopped;
}

ExitStatus lead_job(const Request& request, const Task& task, RunOptions options,
                    const Result& fresh) {
  Result result = resumed(request, fresh);
  if (request.has("estimate")) {
    print_estimate(request, task, result.missing());
    return ExitStatus::finished;
  }
  if (!result.runs.empty() && result.complete()) {
    return report(result, request.context, "read from " + quote(request.text("out")));
  }

  std::optional<ResultFile> file;
  if (request.has("out")) {
    file.emplace(request.text("out"));
    if (!file->is_guarded())
      complain("this file system has no locks; let no other job use this --out");
    // Another job may have saved before this one had the lock.
    result = resumed(request, fresh);
    if (const auto problem = try_to_save(*file, result))
      refuse("{}; make room or choose another --out", *problem);
    if (!result.runs.empty())
      note(fmt::format("resuming {} at {}", quote(file->name()), percent_done(result)));
    options.checkpoint = checkpointer(*file);
  }
  Cluster& cluster = request.context.cluster;
  if (!cluster.cores().warning.empty() &&
      (!request.has("threads") || options.threads > cluster.cores().threads)) {
    note("warning: " + cluster.cores().warning);
  }
  options.progress = std::bind_front(&Progress::show, Progress(result));
  const Outcome outcome = lead(task, result, options, cluster);
  return conclude(result, outcome, file ? &*file : nullptr, request.context);
}

ExitStatus take_part(const Request& request, const Task& task, const RunOptions& options,
                     const std::function<Result()>& fresh) {
  if (request.context.cluster.rank() == 0) return lead_job(request, task, options, fresh());
  assist(task, options, request.context.cluster);
  return ExitStatus::finished;
}

}  // namespace

Result::Inputs inputs_of(const Family& family) {
  Result::Inputs inputs;
  for (const auto& [parameter, value] : family.arguments.all()) {
    if (const auto* input = std::get_if<Input>(&value)) inputs[parameter.name] = input->content;
  }
  return inputs;
}

ExitStatus run_job(const Request& request, Family family, Job job) {
  const RunOptions options = read_options(request);
  const std::shared_ptr<const Plan> plan = make_plan(request, std::move(family), std::move(job));
  return take_part(request, visiting_task(plan), options,
                   [&] { return fresh_result(request, *plan); });
}

ExitStatus run_sums(const Request& request, Job job, const Result::Inputs& inputs,
                    const BigInt& shards, const std::function<ShardFunction()>& make_function) {
  add_hashes(inputs, job);
  const Task task = summing_task(std::move(job), make_function);
  return take_part(request, task, read_options(request), [&] {
    const Window window = request.window(shards);
    return Result{task.job, window.total, window.part, window.whole, {}, {}, inputs};
  });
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
