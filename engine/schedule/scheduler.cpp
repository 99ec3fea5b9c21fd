#include "engine/schedule/scheduler.hpp"

#include <algorithm>
#include <utility>

namespace rankwise::detail {
namespace {

constexpr double kUsualSeconds = 0.25;
constexpr double kShortestSeconds = 0.02;
constexpr double kAssumedReportCost = 20e-6;
// The coordinator's share of time spent on reports: in the long run, and in the last leases.
constexpr double kUsualLoad = 0.05;
constexpr double kFinalLoad = 0.5;

constexpr double kFirstSize = 1 << 22;
constexpr double kMostLeaseGrowth = 16;
constexpr std::uint64_t kLargestSize = std::uint64_t{1} << 62;

}  // namespace

Scheduler::Scheduler(IntervalSet pending, std::size_t workers, double longest_seconds)
    : pending_(std::move(pending)),
      workers_(workers),
      longest_seconds_(longest_seconds),
      report_cost_(kAssumedReportCost) {}

double Scheduler::next_seconds() const {
  const auto workers = static_cast<double>(workers_.size());
  const double round_cost = workers * report_cost_;
  double seconds = std::max(kUsualSeconds, round_cost / kUsualLoad);
  if (total_rate_ > 0) {
    const double rate = total_rate_ * workers / static_cast<double>(measured_);
    const double left = static_cast<double>(at_most(pending_.size(), kLargestSize)) / rate;
    seconds = std::min(seconds, std::max({left / 2, kShortestSeconds, round_cost / kFinalLoad}));
  }
  return std::min(seconds, longest_seconds_);
}

std::optional<Lease> Scheduler::lease(std::size_t worker) {
  if (pending_.empty()) return std::nullopt;
  Worker& taker = workers_[worker];
  const double seconds = next_seconds();
  const auto left = static_cast<double>(at_most(pending_.size(), kLargestSize));
  const double fair_share = left / static_cast<double>(2 * workers_.size());
  double size = taker.last_size == 0 ? kFirstSize : kMostLeaseGrowth * taker.last_size;
  size = std::min(size, taker.rate > 0 ? taker.rate * seconds : fair_share);
  // A lone worker takes work from nobody, and gives back what is overdue.
  if (workers_.size() == 1 && taker.rate == 0) size = left;
  taker.last_size = std::clamp(size, 1.0, static_cast<double>(kLargestSize));
  return Lease{pending_.take_front(taker.last_size), seconds};
}

void Scheduler::note_rate(std::size_t worker, double positions_per_second) {
  if (positions_per_second <= 0) return;
  const double before = std::exchange(workers_[worker].rate, positions_per_second);
  total_rate_ += positions_per_second - before;
  if (before == 0) ++measured_;
}

void Scheduler::note_report_cost(double seconds) {
  constexpr double kWeight = 1.0 / 16;
  report_cost_ += kWeight * (seconds - report_cost_);
}

void Scheduler::give_back(const IntervalSet& positions) {
  pending_.add(positions);
  if (end_) pending_.cut(*end_);
}

void Scheduler::cut(const BigInt& end) {
  end_ = end;
  pending_.cut(end);
}

}  // namespace rankwise::detail
