#include "engine/run/coordinator.hpp"

#include <algorithm>
#include <utility>

#include "engine/run/signals.hpp"
#include "engine/run/worker.hpp"

namespace rankwise::detail {
namespace {

constexpr double kProgressSeconds = 0.1;
constexpr double kLostSeconds = 600;
// When a rank dies, mpirun leaves the others one second. So a stop does not wait longer than this
// for a last report.
constexpr double kLastReportSeconds = 0.3;
// Work reaches the result about a lease after it was done, which adds to what a crash loses.
constexpr double kLeasesPerCheckpoint = 8;
constexpr double kLeastLongestLease = 0.01;
constexpr unsigned kFirstLease = 1 << 22;  // ranks or shards

}  // namespace

Coordinator::Coordinator(Result& result, const RunOptions& options, Transport& transport)
    : result_(result),
      options_(options),
      transport_(transport),
      scheduler_(result.missing(), transport.size(),
                 std::max(kLeastLongestLease, options.checkpoint_seconds / kLeasesPerCheckpoint),
                 BigInt(kFirstLease) << result.shard_bits),
      members_(transport.size()),
      started_at_(transport.time()),
      stepped_at_(started_at_),
      saved_at_(started_at_),
      shown_at_(started_at_ - 2 * kProgressSeconds),
      heard_at_(started_at_) {}

bool Coordinator::finished() const {
  return left_ == transport_.size() ||
         (stopping_ && members_[0].has_left && stepped_at_ - heard_at_ > kLastReportSeconds);
}

bool Coordinator::step() {
  const double polled_at = transport_.time();
  std::optional<Transport::Mail> mail = transport_.poll(Transport::Channel::reports);
  if (mail) {
    try {
      accept(mail->from, decode_report(mail->bytes));
    } catch (...) {
      // The merge may have gone half way.
      outcome_.is_sound = false;
      stop(0, current_error());
    }
    heard_at_ = transport_.time();
    scheduler_.note_report_cost(heard_at_ - polled_at);
  }
  // Nothing starts until all are known to have the same job.
  if (!stopping_ && greeted_ == transport_.size()) hand_out_leases();
  keep_time();
  return mail.has_value();
}

void Coordinator::accept(int rank, Report report) {
  members_[rank].heard_at = awake_seconds_;
  if (report.is_last && !std::exchange(members_[rank].has_left, true)) ++left_;
  if (report.could_not_seek && !outcome_.error) outcome_.could_not_seek = true;
  if (report.status != ExitStatus::finished) stop(rank, Error(report.status, report.error));
  if (!report.stop_reason.empty() && !stopping_) {
    outcome_.stop_reason = report.stop_reason;
    stop();
  }
  if (!report.job.empty()) {
    if (report.job != Worker::fingerprint(result_.job, options_)) {
      return stop(
          rank, Error(ExitStatus::bad_usage,
                      "its job, window or version differs from rank 0's; give every rank the same "
                      "program, arguments and files"));
    }
    ++greeted_;
    result_.runs.back().threads += report.threads;
  }

  if (report.tally && outcome_.is_sound) {
    result_.runs.back().objects += report.tally->evaluated.get_ui();
    result_.tally.merge(std::move(*report.tally), result_.job);
    if (const auto cutoff = result_.tally.cutoff(result_.job)) scheduler_.cut(*cutoff);
  }
  members_[rank].rate = report.rate;
  if (report.stuck.empty()) {
    stuck_.erase(rank);
  } else {
    stuck_[rank] = std::move(report.stuck);
  }
  outcome_.stuck = stuck_.empty() ? "" : stuck_.begin()->second;
  scheduler_.give_back(report.given_back);
  if (report.wants_lease) waiting_.push_back(rank);
}

void Coordinator::hand_out_leases() {
  if (scheduler_.pending().empty() && result_.tally.coverage.covers(result_.needed()))
    return stop();
  for (; !waiting_.empty(); waiting_.pop_front()) {
    const int rank = waiting_.front();
    std::optional<Lease> lease = scheduler_.lease(members_[rank].rate, waiting_.size());
    if (!lease) return shorten_leases();
    lease->bar = result_.tally.bar(result_.job);
    if (lease->seconds > 2 * scheduler_.shortest_seconds()) {
      with_long_leases_.insert(rank);
    } else {
      with_long_leases_.erase(rank);
    }
    transport_.send(rank, Transport::Channel::instructions, encode(Instruction{lease}));
  }
}

// This is how a rank without work takes some from the others.
void Coordinator::shorten_leases() {
  if (with_long_leases_.empty() || transport_.size() == 1) return;
  const std::string shorter = encode(Instruction{Lease{.seconds = scheduler_.shortest_seconds()}});
  for (const int rank : std::exchange(with_long_leases_, {})) {
    transport_.send(rank, Transport::Channel::instructions, shorter);
  }
}

void Coordinator::keep_time() {
  const double time = transport_.time();
  awake_seconds_ += std::min(time - std::exchange(stepped_at_, time), 1.0);
  result_.runs.back().seconds = time - started_at_;
  if (stopping_) return;

  if (!stop_signal().empty() || time >= options_.deadline) {
    outcome_.stop_reason = stop_signal().empty() ? "the time limit" : stop_signal();
    return stop();
  }
  if (options_.checkpoint && time - saved_at_ >= options_.checkpoint_seconds) {
    options_.checkpoint(result_);
    // However short the interval, saving leaves time for the leases.
    saved_at_ = std::max(time, 2 * transport_.time() - time - options_.checkpoint_seconds);
  }
  if (time - shown_at_ >= kProgressSeconds) {
    shown_at_ = time;
    if (options_.progress && !options_.progress(result_, outcome_.stuck)) {
      outcome_.stop_reason = "the progress function";
      return stop();
    }
    look_for_lost_ranks();
  }
}

void Coordinator::look_for_lost_ranks() {
  for (int rank = 1; rank < transport_.size(); ++rank) {
    if (awake_seconds_ - members_[rank].heard_at > kLostSeconds) {
      stop(rank, Error(ExitStatus::failed,
                       fmt::format("it has been silent for {} s; check its node", kLostSeconds)));
    }
  }
}

void Coordinator::stop() {
  if (std::exchange(stopping_, true)) return;
  heard_at_ = transport_.time();
  for (int rank = 0; rank < transport_.size(); ++rank) {
    transport_.send(rank, Transport::Channel::instructions, encode(Instruction{}));
  }
}

void Coordinator::stop(int rank, const Error& error) {
  if (!outcome_.error) {
    outcome_.error =
        rank == 0 ? error
                  : Error(error.status(), fmt::format("on MPI rank {}: {}", rank, error.what()));
  }
  stop();
}

}  // namespace rankwise::detail
