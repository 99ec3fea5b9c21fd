#include "engine/census.hpp"

#include <algorithm>
#include <utility>

#include "engine/file/checkpoint.hpp"
#include "engine/file/level_file.hpp"
#include "engine/merge/merged_tables.hpp"
#include "engine/merge/merged_totals.hpp"
#include "engine/run/clock.hpp"
#include "engine/run/run.hpp"
#include "engine/run/signals.hpp"
#include "kernels/base/quantities.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

// The job's two conditions as one.
std::string filter_of(const Query::Description& description) {
  const Job& job = description.job;
  if (trim(job.within).empty()) return job.where;
  if (!job.up_to.empty()) refuse("count cannot take --up-to with --within; use --where, or stats");
  if (trim(job.where).empty()) return job.within;
  // Alone, each is refused in its own words, and no stray bracket can join the two.
  for (const std::string& part : {job.within, job.where}) {
    [[maybe_unused]] const Query trial({.family = description.family,
                                        .job = {.command = "stats", .where = part},
                                        .plugins = description.plugins});
  }
  return fmt::format("({}) and ({})", job.within, job.where);
}

Query::Description as_visit(const Query::Description& count) {
  return {.family = count.family,
          .job = {.command = "stats",
                  .order = count.job.order,
                  .where = filter_of(count),
                  .by = count.job.by,
                  .sums = count.job.sums,
                  .up_to = count.job.up_to,
                  .tolerance = count.job.tolerance},
          .plugins = count.plugins,
          .prunes = count.prunes};
}

// What a whole visit would take at the pace of its trial.
double seconds_at_its_pace(const Result& trial) {
  constexpr std::uint64_t kFine = std::uint64_t{1} << 40;
  return trial.runs.back().seconds * kFine /
         static_cast<double>(std::max<std::uint64_t>(trial.share_done(kFine), 1));
}

bool holds_job(const std::optional<std::string>& out, const Job& job) try {
  return out && !stamp_of(*out).empty() && read_result_file(*out).job == job;
} catch (const Error&) {
  return false;
}

// A count's hold on its result file and the levels beside it.
class SavedLevels {
 public:
  SavedLevels(const std::string& out, const Result& result, MergedTables& tables,
              const Observer& observer)
      : checkpoint_(out, observer), file_(out, result.job), tables_(tables), observer_(observer) {
    Result blank = result;
    blank.runs.clear();
    checkpoint_.begin_with(blank);
    if (file_.restore([&](std::istream& in) { tables.restore(in); })) {
      observer.note(fmt::format("resuming {} at {}", quote(out), levels_text(tables.levels())));
    } else if (file_.exists()) {
      observer.note(fmt::format("starting again, since {} is damaged, or from another job or build",
                                quote(file_.name())));
    }
  }

  bool save(const Result& result) {
    if (!checkpoint_.save_last(result)) return false;
    if (result.complete()) {
      file_.remove();
      return true;
    }
    try {
      file_.save([&](std::ostream& out) { tables_.save(out); });
      return true;
    } catch (const std::exception& error) {
      observer_.warn(fmt::format("cannot write {}: {}", quote(file_.name()), error.what()));
      return false;
    }
  }

 private:
  Checkpoint checkpoint_;
  LevelFile file_;
  const MergedTables& tables_;
  const Observer& observer_;
};

}  // namespace

Census::Census(const Query::Description& description, Observer observer)
    : observer_(std::move(observer)),
      allowance_(description.allowance),
      merges_(description.prunes),
      visit_(as_visit(description), observer_) {}

// The whole count is one shard.
Result Census::blank_result() const {
  Job job = visit_.job();
  job.command = "count";
  job.ranked = false;
  return {.job = job,
          .total = 1,
          .window = {0, 1},
          .whole = {0, 1},
          .tally = Tally::empty(job),
          .inputs = inputs_of(visit_.plan().family)};
}

Query::Answer Census::run(const Query::Settings& settings) const {
  if (!merges_) return visit(settings, "--no-prune asks for that", false);
  if (holds_job(settings.out, visit_.job())) return visit(settings, "the saved run did", false);
  const Plan& plan = visit_.plan();
  bool has_merged = false;
  std::string cause;
  try {
    MergedTables tables(plan.program, plan.where, MergedTotals(plan).tables_to_count(),
                        allowance_.resources());
    has_merged = true;
    return merge(tables, settings);
  } catch (const CannotMerge& error) {
    cause = error.what();
  }
  return visit(settings, cause, has_merged);
}

Query::Answer Census::merge(MergedTables& tables, const Query::Settings& settings) const {
  constexpr double kFirstTrialAfter = 0.5;
  constexpr double kShareOfTrials = 1.0 / 32;
  Query::Answer answer{.result = blank_result(), .has_merged = true};
  Result& result = answer.result;
  std::optional<SavedLevels> saved;
  if (settings.out) {
    result = read_checkpoint(*settings.out, result, settings.force);
    if (result.complete()) return answer;
    saved.emplace(*settings.out, result, tables, observer_);
  }
  answer.was_run = true;
  result.runs.push_back(new_run(1));
  result.runs.back().threads = allowance_.threads;

  const double started = now();
  // Cutting a search into shards may itself take seconds.
  double next_trial = kFirstTrialAfter * (visit_.job().ranked ? 1 : 8);
  // A visit's pace may mislead, most of all among shards, of which many are empty.
  double trust = visit_.job().ranked ? 2 : 1.0 / 16;
  double next_save = settings.checkpoint_seconds;
  std::optional<std::size_t> saved_depth;
  for (double& seconds = result.runs.back().seconds; !tables.is_done(); seconds = now() - started) {
    answer.stop_reason = now() > settings.deadline ? "the time limit" : stop_signal();
    if (!answer.stop_reason.empty()) break;
    tables.advance();
    observer_.preparing(seconds, levels_text(tables.levels()));
    if (saved && seconds > next_save && saved_depth != tables.levels().depth()) {
      saved_depth = tables.levels().depth();
      saved->save(result);
      next_save = now() - started + settings.checkpoint_seconds;
    }
    if (seconds < next_trial) continue;
    next_trial *= 2;
    std::optional<Query::Answer> trial = try_visit(settings, seconds * kShareOfTrials);
    if (trial && !trial->result.complete() &&
        seconds_at_its_pace(trial->result) < trust * seconds) {
      trial = try_visit(settings, 2 * trust * seconds);
      trust /= 4;
    }
    if (!trial || !trial->result.complete()) continue;
    observer_.note("visited, since that was quicker than merging states");
    trial->is_unsaved = saved && !saved->save(trial->result);
    return std::move(*trial);
  }

  if (tables.is_done()) {
    result.tally.coverage.add(result.window);
    result.tally.visited = result.tally.matched = tables.total();
    MergedTotals totals(visit_.plan());
    for (std::size_t i = 0; i < result.tally.histograms.size(); ++i)
      result.tally.histograms[i] = totals.histogram(i, tables);
    observer_.note(
        fmt::format("merged {}, and visited no object", counted(tables.states_seen(), "state")));
  } else {
    answer.stop_reason += " at " + levels_text(tables.levels());
  }
  answer.is_unsaved = saved && !saved->save(result);
  return answer;
}

// Nothing, if the job is beyond a visit.
std::optional<Query::Answer> Census::try_visit(const Query::Settings& settings,
                                               double seconds) const try {
  Cluster alone;
  return visit_.quietly().run(
      {.threads = settings.threads, .deadline = std::min(settings.deadline, now() + seconds)},
      alone);
} catch (const Error& error) {
  if (error.status() != ExitStatus::bad_usage) throw;
  return std::nullopt;
}

Query::Answer Census::visit(Query::Settings settings, const std::string& cause,
                            bool has_merged) const {
  constexpr double kTrialSeconds = 0.5;
  const std::string too_many = visit_.obstacle();
  if (!too_many.empty()) refuse("cannot merge states, since {}; and {}", cause, too_many);
  std::optional<Query::Answer> answer = try_visit(settings, kTrialSeconds);
  const bool is_quick = answer && answer->result.complete();
  if (answer && !is_quick) {
    const mpf_class seconds =
        visit_.estimate({}, kTrialSeconds).core_seconds / answer->result.runs.back().threads;
    if (has_merged && std::max(seconds.get_d(), seconds_at_its_pace(answer->result)) > kHour) {
      refuse("{}, and a visit would take hours; raise --memory, or visit with stats", cause);
    }
    if (seconds > kHour) {
      observer_.warn(fmt::format("this may take {}; stats can spread it over a cluster",
                                 seconds < kHour * 1e9 ? duration_text(seconds.get_d()) : "ages"));
    }
  }
  observer_.note(
      fmt::format("{}, since {}", visit_.plan().pruning ? "pruning" : "visiting", cause));
  if (is_quick && !settings.out) return std::move(*answer);
  if (const Job merged = blank_result().job; holds_job(settings.out, merged)) {
    settings.force = true;
    LevelFile(settings.out.value_or(""), merged).remove();
  }
  Cluster alone;
  return visit_.run(settings, alone).value_or(Query::Answer{});
}

}  // namespace rankwise::detail
