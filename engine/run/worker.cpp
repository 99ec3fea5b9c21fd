#include "engine/run/worker.hpp"

#include <algorithm>
#include <utility>

#include "engine/result.hpp"
#include "engine/run/signals.hpp"

namespace rankwise::detail {
namespace {

// How long a halted crew may take to hand in. What a slower thread holds is visited again later.
constexpr double kHaltSeconds = 0.2;
constexpr double kHeartbeatSeconds = 20;
constexpr double kStuckHeartbeatSeconds = 1;
constexpr double kMarksInLease = 4;
// Each poll takes a core from the crew for a moment, so it is frequent only when the crew has none.
constexpr double kBusyPollSeconds = 0.005;
constexpr double kStarvingPollSeconds = 0.001;

}  // namespace

std::string Worker::fingerprint(const Job& job, const RunOptions& options) {
  return fmt::format("{} {} {}", program_version(), job.json(), options.window);
}

Worker::Worker(const Job& job, const RunOptions& options, Transport& transport, Workforce& crew)
    : transport_(transport), crew_(crew), waits_for_threads_(options.waits_for_threads) {
  send({.job = fingerprint(job, options), .threads = options.threads, .wants_lease = true});
}

void Worker::follow(const Instruction& instruction) {
  if (!instruction.lease) return stop();
  const Lease& lease = *instruction.lease;
  lease_seconds_ = lease.seconds;
  crew_.add(lease);
  if (lease.positions.empty()) return;
  lease_size_ = lease.positions.size();
  latest_.time = transport_.time();
  asked_ = false;
}

void Worker::stop() {
  if (halted_at_) return;
  crew_.halt();
  halted_at_ = transport_.time();
}

void Worker::send(const Report& report) {
  reported_at_ = transport_.time();
  asked_ = asked_ || report.wants_lease;
  finished_ = report.is_last;
  transport_.send(0, Transport::Channel::reports, encode(report));
}

void Worker::measure(const Workforce::Status& crew, bool has_new_lease) {
  if (crew.busy_seconds > latest_.busy_seconds) {
    latest_ = {
        .finished = crew.finished, .busy_seconds = crew.busy_seconds, .time = transport_.time()};
    rate_ = Rate(latest_.finished - older_.finished) / (latest_.busy_seconds - older_.busy_seconds);
  }
  const bool is_due = has_new_lease || latest_.time - newer_.time > lease_seconds_ / kMarksInLease;
  if (is_due && latest_.busy_seconds > newer_.busy_seconds) older_ = std::exchange(newer_, latest_);
}

void Worker::balance(const Workforce::Status& crew, Report& report) {
  BigInt held = crew.unclaimed;
  // Threads that are all held up by slow objects should have nothing queued behind them.
  const bool is_stalled =
      !crew.has_free_thread && transport_.time() - latest_.time > Lease::kOverdue * lease_seconds_;
  if (transport_.size() > 1 && held > 0) {
    const BigInt worth = is_stalled ? 0 : BigInt(BigInt(rate_ * lease_seconds_) + 1);
    if (is_stalled || (rate_ > 0 && held > BigInt(Lease::kOverdue * Rate(worth)))) {
      report.given_back = crew_.withdraw(worth);
      held = lease_size_ = worth;
    }
  }
  report.wants_lease = !asked_ && !is_stalled && held * Lease::kAskAtOneIn <= lease_size_ &&
                       (rate_ > 0 || crew.has_free_thread);
}

bool Worker::step() {
  if (finished_) return false;
  const std::optional<Transport::Mail> mail = transport_.poll(Transport::Channel::instructions);
  if (mail) follow(decode_instruction(mail->bytes));
  const Workforce::Status crew = crew_.supervise();
  if (crew.error || !stop_signal().empty()) stop();
  measure(crew, mail.has_value());
  starving_ = crew.unclaimed == 0;

  const double time = transport_.time();
  Report report{.rate = rate_, .stuck = crew.stuck};
  if (halted_at_) {
    if (!crew.idle && (waits_for_threads_ || time - *halted_at_ < kHaltSeconds))
      return mail.has_value();
    report.is_last = true;
    report.stop_reason = stop_signal();
    if (crew.error) {
      report.status = crew.error->status();
      report.error = crew.error->what();
      report.could_not_seek = crew.could_not_seek;
    }
  } else {
    balance(crew, report);
    const double silence = time - reported_at_;
    const bool has_news =
        crew.has_tally && (crew.idle || crew.has_cutoff || silence > lease_seconds_);
    const bool about_stuck = told_of_stuck_thread_ || !crew.stuck.empty();
    if (!report.wants_lease && report.given_back.empty() && !has_news &&
        silence < (about_stuck ? kStuckHeartbeatSeconds : kHeartbeatSeconds)) {
      return mail.has_value();
    }
  }
  told_of_stuck_thread_ = !crew.stuck.empty();
  if (crew.has_tally) report.tally = crew_.take();
  send(report);
  return true;
}

double Worker::poll_seconds() const {
  return starving_ && transport_.size() > 1 ? kStarvingPollSeconds : kBusyPollSeconds;
}

}  // namespace rankwise::detail
