#include "engine/run/worker.hpp"

#include <algorithm>
#include <utility>

#include "engine/result.hpp"
#include "engine/run/clock.hpp"
#include "engine/run/signals.hpp"

namespace rankwise::detail {
namespace {

// How long a halted crew may take to hand in. What a slower thread holds is visited again later.
constexpr double kHaltSeconds = 0.2;
constexpr double kHeartbeatSeconds = 20;
// Each poll takes a core from the crew for a moment, so it is frequent only when the crew has none.
constexpr double kBusyPollSeconds = 0.005;
constexpr double kStarvingPollSeconds = 0.001;

}  // namespace

std::string Worker::fingerprint(const Job& job, const RunOptions& options) {
  return fmt::format("{} {} {}", program_version(), job.json(), options.window);
}

Worker::Worker(const Task& task, const RunOptions& options, Cluster& cluster)
    : cluster_(cluster),
      crew_(task, options.threads),
      waits_for_threads_(options.waits_for_threads) {
  send({.job = fingerprint(task.job, options), .threads = options.threads, .wants_lease = true});
}

void Worker::follow(const Instruction& instruction) {
  if (!instruction.lease) return stop();
  lease_ = *instruction.lease;
  leased_at_ = now();
  asked_ = false;
  crew_.add(lease_);
}

void Worker::stop() {
  crew_.halt();
  if (!halted_at_) halted_at_ = now();
}

void Worker::send(const Report& report) {
  reported_at_ = now();
  asked_ = asked_ || report.wants_lease;
  finished_ = report.is_last;
  cluster_.send(0, Cluster::Channel::reports, encode(report));
}

bool Worker::step() {
  if (finished_) return false;
  const std::optional<Cluster::Mail> mail = cluster_.poll(Cluster::Channel::instructions);
  if (mail) follow(decode_instruction(mail->bytes));
  const Crew::Status crew = crew_.status();
  if (crew.error || !stop_signal().empty()) stop();
  starving_ = crew.unclaimed == 0;

  Report report;
  if (halted_at_) {
    if (!crew.idle && (waits_for_threads_ || now() - *halted_at_ < kHaltSeconds))
      return mail.has_value();
    report.is_last = true;
    report.stop_reason = stop_signal();
    if (crew.error) {
      report.status = crew.error->status();
      report.error = crew.error->what();
    }
  } else {
    const bool overdue = !starving_ && now() - leased_at_ > Lease::kOverdue * lease_.seconds;
    const bool low = crew.unclaimed * Lease::kAskAtOneIn <= lease_.positions.size();
    report.wants_lease = !asked_ && (low || overdue);
    if (overdue) report.given_back = crew_.withdraw();
    const double silence = now() - reported_at_;
    const bool has_news =
        crew.has_tally && (crew.idle || crew.has_cutoff || silence > lease_.seconds);
    if (!report.wants_lease && !overdue && !has_news && silence < kHeartbeatSeconds) {
      return mail.has_value();
    }
  }
  report.rate = crew_.rate();
  if (crew.has_tally) report.tally = crew_.take();
  send(report);
  return true;
}

void Worker::wait() {
  crew_.wait(starving_ && cluster_.size() > 1 ? kStarvingPollSeconds : kBusyPollSeconds);
}

}  // namespace rankwise::detail
