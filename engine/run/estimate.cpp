#include "engine/run/estimate.hpp"

#include <algorithm>
#include <cmath>
#include <ctime>
#include <numbers>

#include "engine/run/clock.hpp"
#include "engine/run/signals.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {
namespace {

constexpr double kProbeSeconds = 0.01;
constexpr double kMostGrowth = 8;

// Login nodes are shared, so the wall clock would measure the neighbours too.
double thread_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) * 1e-9;
}

// The rest of the interval that holds the position at `fraction` of the set.
Interval from_fraction(const IntervalSet& positions, double fraction) {
  constexpr unsigned kBits = 52;
  BigInt offset = positions.size() * BigInt(std::ldexp(fraction, kBits)) >> kBits;
  for (const Interval& interval : positions.intervals()) {
    if (offset < interval.size()) return {interval.from + offset, interval.to};
    offset -= interval.size();
  }
  return {};
}

}  // namespace

Estimate estimate_cost(const Task& task, const IntervalSet& positions, double seconds) {
  const std::unique_ptr<Tallier> tallier = task.make_tallier();
  const std::atomic<bool> never = false;
  const double deadline = now() + seconds;
  const double total = positions.size().get_d();
  double size = 1;
  double probed = 0;
  double sum = 0;
  double sum_of_squares = 0;
  std::size_t probes = 0;

  // Steps of the golden ratio leave no large gap, whenever they stop.
  for (double fraction = 0.5; now() < deadline && probed < 4 * total && stop_signal().empty();
       fraction = std::fmod(fraction + std::numbers::phi, 1.0)) {
    IntervalSet ahead(from_fraction(positions, fraction));
    // A real run has its tables at hand, so a first visit is not timed.
    if (task.job.ranked && ahead.size() > 2 * size) tallier->visit(ahead.take_front(size), never);
    const Interval probe = ahead.take_front(size);
    tallier->seek(probe.from);
    const double started = thread_seconds();
    tallier->visit(probe, never);
    const double spent = std::max(thread_seconds() - started, 1e-9);
    const Tally tally = tallier->take();
    if (tally.failure) fail("{}", tally.failure->message);

    const double visited = std::max(1.0, probe.size().get_d());
    probed += visited;
    // Probes of ranks are mostly overhead until they reach their size. Shards differ so much that
    // leaving any out would bias the mean.
    const double wanted =
        std::clamp(visited * kProbeSeconds / spent, 1.0, std::max(1.0, total / 8));
    if (task.job.ranked && wanted > kMostGrowth * size && probes == 0) {
      size *= kMostGrowth;
      continue;
    }
    if (task.job.ranked) size = std::min(wanted, kMostGrowth * size);
    sum += spent / visited;
    sum_of_squares += std::pow(spent / visited, 2);
    ++probes;
  }
  if (probes == 0) return {.positions = positions.size()};
  const double mean = sum / static_cast<double>(probes);
  const double variance = std::max(0.0, sum_of_squares / static_cast<double>(probes) - mean * mean);
  return {.positions = positions.size(),
          .core_seconds = mean * total,
          .standard_error = total * std::sqrt(variance / static_cast<double>(probes)),
          .probes = probes};
}

}  // namespace rankwise::detail
