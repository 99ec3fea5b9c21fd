#include "engine/classes/classification.hpp"

#include <chrono>
#include <thread>
#include <utility>

#include "engine/file/checkpoint.hpp"
#include "engine/run/clock.hpp"
#include "engine/run/messages.hpp"
#include "engine/run/run.hpp"
#include "engine/run/signals.hpp"

namespace rankwise::detail {
namespace {

IntervalSet share_of_rank(IntervalSet slices, const Cluster& cluster) {
  const Interval own = Interval{0, slices.size()}.part(cluster.rank(), cluster.size());
  IntervalSet taken;
  for (BigInt passed = 0; passed < own.to;) {
    const Interval next = slices.take_front((passed < own.from ? own.from : own.to) - passed);
    if (passed >= own.from) taken.add(next);
    passed += next.size();
  }
  return taken;
}

// Rank 0's part: it adds every rank's passes to the result, and saves that.
class ClassCollector {
 public:
  ClassCollector(Query::Answer& answer, const Query::Settings& settings, const Observer& observer,
                 Cluster& cluster)
      : answer_(answer),
        result_(answer.result),
        settings_(settings),
        observer_(observer),
        cluster_(cluster),
        others_(cluster.size() - 1) {
    if (settings.out) checkpoint_.emplace(*settings.out, observer).begin_with(result_);
    result_.runs.push_back(new_run(cluster.size()));
  }

  void add(Tally tally) {
    result_.runs.back().objects += tally.visited.get_ui();
    result_.tally.merge(std::move(tally), result_.job);
    if (!checkpoint_ || now() < saved_at_ + settings_.checkpoint_seconds) return;
    checkpoint_->save_and_go_on(result_);
    saved_at_ = now();
  }

  // False once the run should stop.
  bool look_round(const BigInt& slices_begun, std::uint64_t objects, std::string_view stuck) {
    read_reports();
    Result shown;
    shown.job = result_.job;
    shown.total = result_.total;
    shown.window = result_.window;
    shown.whole = result_.whole;
    shown.runs = {result_.runs.back()};
    shown.tally.coverage.add(Interval{
        result_.window.from, result_.window.from + result_.tally.coverage.size() + slices_begun});
    shown.runs.back().objects += objects;
    answer_.stuck = stuck;
    if (!observer_.progress(shown, stuck)) answer_.stop_reason = "request";
    return answer_.stop_reason.empty() && !error_;
  }

  void wait_for_others() {
    while (others_ > 0 && look_round(0, 0, {})) {
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
      if (answer_.stop_reason.empty())
        answer_.stop_reason = now() > settings_.deadline ? "the time limit" : stop_signal();
    }
  }

  void finish() {
    read_reports();
    answer_.is_unsaved = checkpoint_ && !checkpoint_->save_last(result_);
    if (error_) throw Error(*error_);
  }

 private:
  void read_reports() try {
    result_.runs.back().seconds = now() - started_;
    while (const std::optional<Cluster::Mail> mail = cluster_.poll(Cluster::Channel::reports)) {
      Report report = decode_report(mail->bytes);
      if (!report.error.empty()) throw Error(report.status, report.error);
      if (report.job != result_.job.json())
        refuse("rank {} has another job; give every rank the same arguments", mail->from);
      if (report.tally) add(std::move(*report.tally));
      if (!report.stop_reason.empty()) answer_.stop_reason = report.stop_reason;
      result_.runs.back().threads += report.threads;
      if (report.is_last) --others_;
    }
  } catch (const Error& error) {
    error_ = error;
  }

  Query::Answer& answer_;
  Result& result_;
  const Query::Settings& settings_;
  const Observer& observer_;
  Cluster& cluster_;
  int others_;
  std::optional<Checkpoint> checkpoint_;
  double started_ = now();
  double saved_at_ = started_;
  std::optional<Error> error_;
};

}  // namespace

Classification::Classification(Query::Description description, Observer observer)
    : observer_(std::move(observer)),
      part_{.part = std::exchange(description.slice.part, {})},
      ranks_(description.slice),
      passes_(std::move(description), observer_) {}

Result Classification::blank_result() const {
  Job job = passes_.query().job();
  if (!std::exchange(job.ranked, false)) job.settings["unranked"] = "yes";
  if (ranks_.from || ranks_.to) job.settings["ranks"] = passes_.query().window().part.text();
  const auto [total, whole, part] = part_.window(BigInt(kSlices));
  return {.job = job,
          .total = total,
          .window = part,
          .whole = whole,
          .tally = Tally::empty(job),
          .inputs = inputs_of(passes_.query().plan().family)};
}

void Classification::assist(const Query::Settings& settings, Cluster& cluster) {
  const std::string job = blank_result().job.json();
  const auto send = [&](Report report) {
    report.job = job;
    cluster.send(0, Cluster::Channel::reports, encode(report));
  };
  const IntervalSet missing = decode_report(cluster.share({})).given_back;
  const std::optional<std::string> stop =
      passes_.settle(share_of_rank(missing, cluster), settings,
                     {.progress = [&](const BigInt&, std::uint64_t,
                                      std::string_view) { return !cluster.dismissed(); },
                      .settled = [&](Tally tally) { send({.tally = std::move(tally)}); }});
  send({.threads = passes_.threads(), .is_last = true, .stop_reason = stop.value_or("")});
}

std::optional<Query::Answer> Classification::run(const Query::Settings& settings,
                                                 Cluster& cluster) {
  if (cluster.rank() != 0) {
    assist(settings, cluster);
    return std::nullopt;
  }
  Query::Answer answer{.result = blank_result()};
  Result& result = answer.result;
  if (settings.out) result = read_checkpoint(*settings.out, result, settings.force);
  const IntervalSet missing = result.missing();
  cluster.share([&] { return encode(Report{.given_back = missing}); });
  if (!result.runs.empty() && result.complete()) return answer;

  answer.was_run = true;
  ClassCollector collector(answer, settings, observer_, cluster);
  result.runs.back().threads = passes_.threads();
  const std::optional<std::string> stop =
      passes_.settle(share_of_rank(missing, cluster), settings,
                     {.progress = std::bind_front(&ClassCollector::look_round, &collector),
                      .settled = std::bind_front(&ClassCollector::add, &collector)});
  if (answer.stop_reason.empty()) answer.stop_reason = stop.value_or("");
  collector.wait_for_others();
  collector.finish();
  if (passes_.count() > 1 && result.complete())
    observer_.note(fmt::format("made {} passes over the objects", passes_.count()));
  return answer;
}

}  // namespace rankwise::detail
