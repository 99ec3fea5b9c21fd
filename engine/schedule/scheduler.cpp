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

}  // namespace

Scheduler::Scheduler(IntervalSet pending, std::size_t workers, double longest_seconds,
                     BigInt first_size)
    : pending_(std::move(pending)),
      workers_(workers),
      longest_seconds_(longest_seconds),
      first_size_(std::move(first_size)),
      report_cost_(kAssumedReportCost) {}

double Scheduler::shortest_seconds() const {
  const double round_cost = static_cast<double>(workers_) * report_cost_;
  return std::min(longest_seconds_, std::max(kShortestSeconds, round_cost / kFinalLoad));
}

// Rates from other parts of an uneven job say little, so this worker's own stands for all.
double Scheduler::seconds_at(const Rate& rate) const {
  const double round_cost = static_cast<double>(workers_) * report_cost_;
  const double usual = std::min(longest_seconds_, std::max(kUsualSeconds, round_cost / kUsualLoad));
  if (workers_ == 1) return usual;
  if (rate == 0) return shortest_seconds();
  const Rate half_of_rest = pending_.size() / (2 * workers_ * rate);
  return half_of_rest >= usual ? usual : std::max(half_of_rest.get_d(), shortest_seconds());
}

std::optional<Lease> Scheduler::lease(const Rate& rate, std::size_t waiting) {
  if (pending_.empty()) return std::nullopt;
  Lease lease{.seconds = seconds_at(rate)};
  if (workers_ == 1) {
    std::swap(lease.positions, pending_);
    return lease;
  }
  const BigInt size =
      rate == 0 ? std::min<BigInt>(first_size_, pending_.size() / (2 * workers_))
                : std::min<BigInt>(BigInt(rate * lease.seconds), pending_.size() / waiting);
  do {
    lease.positions.add(pending_.take_round_front(size - lease.positions.size()));
  } while (!pending_.empty() && 2 * lease.positions.size() < size);
  return lease;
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
