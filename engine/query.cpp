#include "engine/query.hpp"

#include <utility>

#include <thread>
#include "engine/cluster/thread_limit.hpp"
#include "engine/expression/watch.hpp"
#include "engine/file/checkpoint.hpp"
#include "engine/file/sha256.hpp"
#include "engine/merge/subfamily.hpp"
#include "engine/run/run.hpp"
#include "engine/scan/row_probe.hpp"
#include "engine/stream/streaming.hpp"
#include "kernels/base/quantities.hpp"
#include "kernels/base/words.hpp"
#include "kernels/model/sampling.hpp"

namespace rankwise::detail {
namespace {

void add_hashes(const Result::Inputs& inputs, Job& job) {
  for (const auto& [name, content] : inputs) job.inputs[name] = sha256_of(content);
}

Order order_for(const Job& job, const Family& family, const Slice& slice, bool prunes) {
  const Order& named = family.order(job.order);
  if (job.sampling) return sample_order(family, job.sampling->seed);
  if (!job.listing) return named;
  if (job.listing->ranks) require_ranks(family, named);
  // Pruning needs the positions inside the shards, whose sequence is the same.
  return prunes && !job.where.empty() && named.prefixes.make_tree ? named : slice.serial(named);
}

Result saved_or(const Result& blank, const Query::Settings& settings) {
  return settings.out ? read_checkpoint(*settings.out, blank, settings.force) : blank;
}

}  // namespace

Result::Inputs inputs_of(const Family& family) {
  Result::Inputs inputs;
  for (const auto& [parameter, value] : family.arguments.all()) {
    if (const auto* input = std::get_if<Input>(&value)) inputs[parameter.name] = input->content;
  }
  return inputs;
}

bool reads_objects(const Job& job) { return job.settings.contains("objects"); }

int Query::most_threads() {
  return static_cast<int>(std::max(256U, std::thread::hardware_concurrency()));
}

Query::Query(Description description, Observer observer)
    : observer_(std::move(observer)),
      slice_(std::move(description.slice)),
      inputs_(inputs_of(description.family)) {
  Family& family = description.family;
  Job& job = description.job;
  job.where = std::string(trim(job.where));
  family.order(job.order);
  description.plugins.add_statistics(family, observer_.note);
  job.plugins = description.plugins.hashes();
  job.options = description.plugins.options();
  if (!job.within.empty()) {
    require_default_order(family, job.order);
    // A subfamily may take long to find, so any other fault is refused first.
    [[maybe_unused]] const Plan trial(job, family, family.order(), Plan::Prunes::never);
    family = subfamily(std::move(family), job.within, description.allowance, observer_);
    job.within = family.within;
  }
  if (description.objects) description.prunes = false;
  Order order = description.objects ? open_objects(std::move(*description.objects), job, family)
                                    : order_for(job, family, slice_, description.prunes);
  job.family = family.name;
  job.parameters = family.arguments.text();
  if (description.is_identified) add_hashes(inputs_, job);
  job.order = order.name;
  job.ranked = order.ranked();
  if (job.search) job.search->form = family.form(job.search->form).name;
  if (job.sampling) total_ = job.sampling->count;
  plan_ = std::make_shared<const Plan>(
      std::move(job), std::move(family), std::move(order),
      description.prunes ? Plan::Prunes::where_it_pays : Plan::Prunes::never);
  for (const std::string& warning : plan_->program.warnings())
    observer_.note("warning: " + warning);
  task_ = visiting_task(plan_, description.make_sink);
  if (!lines_) return;
  task_ = with_bad_lines(std::move(task_), lines_);
  // Last, so that a fault in the job does not wait for the input.
  if (lines_->wants_reading_ahead()) task_.job.settings["objects"] = lines_->read_ahead().hash();
}

Order Query::open_objects(ObjectInput input, Job& job, Family& family) {
  if (slice_.from || slice_.to)
    refuse("--from and --to take ranks, and --objects gives lines; use --part, or cut the file");
  lines_ = std::make_shared<ObjectLines>(family, std::move(input));
  job.settings = {{"objects", "not hashed"}, {"in", lines_->form().name}};
  const Order& order = family.order(job.order);
  const auto put_rank_before = [&](std::string& form) {
    form = family.forms.emplace_back(after_rank(family.form(form), order)).name;
  };
  if (job.search) put_rank_before(job.search->form);
  if (job.listing && std::exchange(job.listing->ranks, false)) {
    require_ranks(family, order);
    put_rank_before(job.listing->form);
  }
  return order_of_lines(lines_, order.name);
}

Query::Query(Task task, BigInt positions, Slice slice, Observer observer)
    : observer_(std::move(observer)),
      slice_(std::move(slice)),
      total_(std::move(positions)),
      task_(std::move(task)) {}

Query::Query(Summation summation, Observer observer)
    : observer_(std::move(observer)),
      slice_(std::move(summation.slice)),
      inputs_(std::move(summation.inputs)),
      total_(std::move(summation.shards)) {
  add_hashes(inputs_, summation.job);
  task_ = summing_task(std::move(summation.job), summation.make_function);
}

Query Query::quietly() const {
  Query copy = *this;
  copy.observer_ = {};
  return copy;
}

Window Query::window() const {
  return total_ ? slice_.window(*total_) : slice_.window(plan_->family, plan_->order);
}

std::string Query::obstacle() const {
  const BigInt size = window().part.size();
  if (size.fits_ulong_p() || job().stops_at_first() || (plan_ && plan_->pruning)) return {};
  return fmt::format(
      "{} has {} objects here, and fewer than 2^64 can be evaluated; narrow it with --from "
      "and --to, or use stats --sample N or search --first",
      job().title(), grouped(size));
}

// Empty for a job that was not meant to prune.
std::string Query::why_little_is_pruned() const {
  if (!plan_ || plan_->prunes == Plan::Prunes::never || job().sampling) return {};
  const std::optional<Program::Id> culprit = job().keeps_top() ? plan_->objective : plan_->where;
  return culprit ? Pruning::obstacle(plan_->program, plan_->order, *culprit) : "";
}

Result Query::blank_result() const {
  const Job& job = task_.job;
  const auto [total, whole, part] = window();
  if (plan_ && !lines_) plan_->require_small_tables(part.size());
  return {.job = job,
          .total = total,
          .window = part,
          .whole = whole,
          .tally = Tally::empty(job),
          .inputs = inputs_};
}

std::optional<Query::Answer> Query::run(const Settings& settings, Cluster& cluster) const {
  const CoreShare& cores = cluster.cores();
  const int wanted_threads = settings.threads > 0 ? settings.threads : cores.threads;
  RunOptions options{.threads = require_threads(wanted_threads),
                     .deadline = settings.deadline,
                     .checkpoint_seconds = settings.checkpoint_seconds,
                     .waits_for_threads = settings.waits_for_threads,
                     .window = slice_.text()};
  options.progress = [this, has_explained = false](const Result& so_far,
                                                   std::string_view stuck) mutable {
    constexpr double kLongJobSeconds = 2;
    const Tally& tally = so_far.tally;
    if (so_far.runs.back().seconds > kLongJobSeconds && !std::exchange(has_explained, true) &&
        so_far.share_done(4) == 0 && !tally.skipped_uncounted &&
        2 * tally.evaluated > tally.visited && 2 * tally.matched < tally.visited) {
      if (const std::string cause = why_little_is_pruned(); !cause.empty())
        observer_.note("this job cannot be pruned much: " + cause);
    }
    return observer_.progress(so_far, stuck);
  };
  if (cluster.rank() != 0) {
    assist(task_, options, cluster);
    return std::nullopt;
  }

  if (options.threads < wanted_threads) {
    observer_.note(
        fmt::format("warning: using {} of {} threads; for more, raise 'ulimit -v' or 'ulimit -u'",
                    options.threads, wanted_threads));
  }
  if (lines_ && !lines_->file()) return run_on_stream(options);
  require_no_obstacle();
  const Result blank = blank_result();
  if (plan_) refuse_overlong_tables(*plan_, blank.window);
  const std::string stamp = stamp_of(settings.out.value_or(""));
  Answer answer{.result = saved_or(blank, settings)};
  Result& result = answer.result;
  if (!result.runs.empty() && result.complete()) return answer;

  std::optional<Checkpoint> checkpoint;
  if (settings.out) {
    checkpoint.emplace(*settings.out, observer_);
    // Another job may have saved before this one had the lock.
    if (stamp_of(*settings.out) != stamp) result = saved_or(blank, settings);
    checkpoint->begin_with(result);
    options.checkpoint = [&](const Result& so_far) { checkpoint->save_and_go_on(so_far); };
  }
  if (!cores.warning.empty() && (settings.threads == 0 || settings.threads > cores.threads)) {
    observer_.note("warning: " + cores.warning);
  }

  Outcome outcome = lead(task_, result, options, cluster);
  if (outcome.could_not_seek && (options.threads > 1 || cluster.size() > 1)) {
    observer_.note("this order cannot start so far in at this size, so one thread walks all of it");
    options.threads = 1;
    Cluster alone;
    outcome = lead(task_, result, options, alone);
  }
  answer.has_merged = plan_ && plan_->shortcut && plan_->shortcut->is_taken();
  count_skipped(result);
  answer.stuck = outcome.stuck;
  answer.was_run = true;
  answer.stop_reason = outcome.stop_reason;
  answer.is_unsaved = checkpoint && outcome.is_sound && !checkpoint->save_last(result);
  if (lines_ && result.tally.failure) throw lines_->error_of(result.tally.failure->message);
  if (outcome.error) throw Error(*outcome.error);
  return answer;
}

Query::Answer Query::run_on_stream(const RunOptions& options) const {
  Answer answer{.result = blank_result(), .was_run = true};
  answer.stop_reason = tally_stream(task_, *lines_, answer.result, options, observer_);
  if (const auto& failure = answer.result.tally.failure) throw lines_->error_of(failure->message);
  return answer;
}

std::optional<Result> Query::run_here() const {
  Result result = blank_result();
  if (!result.window.size().fits_ulong_p()) require_no_obstacle();
  result.rescale(task_.shard_bits);
  Watch& watch = Watch::current();
  bool was_paused = false;
  if (Interval left = result.positions(); !left.empty()) {
    const std::unique_ptr<Tallier> tallier = task_.begin_run(left.from).make_tallier();
    while (!left.empty() && !tallier->has_cutoff()) {
      if (watch.pause.exchange(false)) was_paused = true;
      if (watch.halt) return std::nullopt;
      tallier->start(left);
      left.from = tallier->visit();
    }
    result.tally = tallier->take();
  }
  if (was_paused) watch.pause = true;
  if (result.tally.failure) fail("{}", result.tally.failure->message);
  count_skipped(result);
  return result;
}

void Query::require_no_obstacle() const {
  if (const std::string why = obstacle(); !why.empty()) {
    const std::string cause = why_little_is_pruned();
    refuse("{}{}", why, cause.empty() ? "" : ". Nothing can be skipped: " + cause);
  }
}

// Pruning without ranks does not count what it skips, but a whole family's size may be known.
void Query::count_skipped(Result& result) const {
  result.rescale(result.least_shard_bits());
  Tally& tally = result.tally;
  if (!tally.skipped_uncounted || !result.complete() || tally.cutoff(job()) ||
      result.window.size() != result.total || !plan_->family.quick_count)
    return;
  if (const std::optional<BigInt> all = plan_->family.quick_count()) {
    tally.visited = *all;
    tally.skipped_uncounted = false;
  }
}

Estimate Query::estimate(const Settings& settings, double seconds) const {
  Result saved = saved_or(blank_result(), settings);
  saved.rescale(task_.shard_bits);
  return estimate_cost(task_, saved.missing(), seconds);
}

void Query::list(int threads, const LineOutput& write) const {
  const Listing listing = plan_->job.listing.value_or(Listing{});
  if (lines_) {
    list_stream(*plan_, listing, *lines_, window().part, threads, write);
  } else {
    write_listing(*plan_, listing, window().part, threads, write);
  }
}

}  // namespace rankwise::detail
