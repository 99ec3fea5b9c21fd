// A probe picks a random position, and finds a block of 2^k positions around it that takes some
// milliseconds. The block's cost for each position, times all positions, is then an unbiased guess
// at the whole, however k varies from place to place. In a search tree the blocks are subtrees, and
// this is Knuth's estimate by random descent.

#include "engine/run/estimate.hpp"

#include <algorithm>
#include <condition_variable>
#include <ctime>
#include <mutex>
#include <vector>

#include <cmath>
#include "engine/expression/watch.hpp"
#include "engine/run/clock.hpp"
#include "engine/run/signals.hpp"
#include "engine/run/task_pool.hpp"
#include "kernels/base/random.hpp"

namespace rankwise::detail {
namespace {

// A visit is paused after the longest time, and is mostly overhead below the shortest.
constexpr double kLongestVisit = 0.016;
constexpr double kShortestVisit = 0.002;
constexpr double kTickSeconds = 0.002;

// Login nodes are shared, so the wall clock would measure the neighbours too. Only a user's code
// may wait without working, and then the wall clock is right.
double thread_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) * 1e-9;
}

// The rows of a table tend to grow as a power of the objects seen (Heaps' law): the first power if
// all differ, and the zeroth once all values have come up.
class TableGrowth {
 public:
  void add(const BigInt& positions, Tally probed, const Job& job) {
    constexpr std::size_t kEnoughRows = 1 << 21;
    const auto is_large = [](std::size_t rows) { return rows > kEnoughRows; };
    if (job.by.empty() || (!steps_.empty() && std::ranges::any_of(steps_.back().rows, is_large)))
      return;
    probed.coverage = {};
    if (steps_.empty()) tally_ = Tally::empty(job);
    tally_.merge(std::move(probed), job);
    Step step{.positions = positions + (steps_.empty() ? 0 : steps_.back().positions), .rows = {}};
    for (const Histogram& table : tally_.histograms) step.rows.push_back(table.counts.size());
    steps_.push_back(std::move(step));
  }

  std::vector<double> rows_at(const BigInt& positions) const {
    if (steps_.size() < 2) return {};
    const Step& last = steps_.back();
    const Step& earlier = steps_[steps_.size() / 2 - 1];
    const auto logarithm = [](const BigInt& number) {
      long exponent = 0;
      const double fraction = mpz_get_d_2exp(&exponent, number.get_mpz_t());
      return std::log2(fraction) + static_cast<double>(exponent);
    };
    const double passed = logarithm(last.positions) - logarithm(earlier.positions);
    const double ahead = std::max(logarithm(positions) - logarithm(last.positions), 0.0);
    std::vector<double> rows;
    for (std::size_t i = 0; i < last.rows.size(); ++i) {
      const auto seen = static_cast<double>(last.rows[i]);
      const double growth = std::log2((seen + 1) / static_cast<double>(earlier.rows[i] + 1));
      rows.push_back(seen * std::exp2(ahead * (growth < passed ? growth / passed : 1)));
    }
    return rows;
  }

 private:
  struct Step {
    BigInt positions;
    std::vector<std::size_t> rows;
  };

  Tally tally_;
  std::vector<Step> steps_;
};

class Prober {
 public:
  Prober(Task task, const IntervalSet& positions)
      : task_(std::move(task)), intervals_(positions.intervals()), total_(positions.size()) {}

  void run() {
    Watch::attach(&watch);
    try {
      tallier_ = task_.begin_run(std::nullopt).make_tallier();
      probe_all_over();
    } catch (...) {
      const std::scoped_lock lock(mutex);
      error = current_error();
    }
    tallier_.reset();
    Watch::attach(nullptr);
    const std::scoped_lock lock(mutex);
    is_done = true;
    done.notify_one();
  }

  Watch watch;
  std::mutex mutex;  // for all below
  std::condition_variable done;
  bool is_done = false;
  std::optional<double> visiting_since;
  std::optional<mpf_class> from_the_front;  // seconds for each position
  std::vector<mpf_class> at_random;
  std::vector<double> rows;
  std::optional<Error> error;

 private:
  struct Visit {
    BigInt finished;
    double seconds;
  };

  void probe_all_over() {
    probe_front();
    // The golden ratio's steps leave no large gap, whenever they stop.
    Random random(0, 0);
    const BigInt step = total_ * 6'180'339'887 / 10'000'000'000;
    const BigInt jitter = (total_ >> 10) + 1;
    for (BigInt offset = total_ / 2; !watch.halt && probed_ < 4 * total_;) {
      offset = (offset + step + random.big_below(jitter)) % total_;
      std::optional<mpf_class> cost;
      try {
        cost = probe(offset);
      } catch (const Error& refusal) {
        // An order that cannot seek would be walked from the front.
        if (refusal.status() != ExitStatus::bad_usage) throw;
        return;
      }
      if (!cost) continue;
      growth_.add(latest_.coverage.size(), latest_, task_.job);
      const std::scoped_lock lock(mutex);
      at_random.push_back(*cost);
      rows = growth_.rows_at(total_);
    }
  }

  // It builds the tables, and must serve if no seek comes back in time.
  void probe_front() {
    Interval ahead = intervals_.front();
    for (int round = 0; round < 3 && !ahead.empty() && !watch.halt; ++round) {
      const Visit visit = time_visit(ahead);
      ahead.from += visit.finished;
      if (visit.finished == 0) return;
      level_ = mpz_sizeinbase(BigInt(visit.finished / 2).get_mpz_t(), 2) - 1;
      const std::scoped_lock lock(mutex);
      from_the_front = visit.seconds / mpf_class(visit.finished);
    }
  }

  // Gallops from the last probe's k, and then bisects.
  std::optional<mpf_class> probe(BigInt offset) {
    auto within = intervals_.begin();
    for (; offset >= within->size(); ++within) offset -= within->size();
    const BigInt position = within->from + offset;
    std::optional<mpf_class> cost;
    std::size_t too_short = 0;  // the levels below it are
    std::size_t too_long = mpz_sizeinbase(within->to.get_mpz_t(), 2) + 1;
    for (std::size_t stride = 1; too_short < too_long && !watch.halt; stride *= 2) {
      level_ = std::clamp(level_, too_short, too_long - 1);
      const BigInt start = position >> level_ << level_;
      const BigInt size = BigInt(1) << level_;
      const Interval block{std::max(start, within->from),
                           std::min<BigInt>(start + size, within->to)};
      // A real run has its tables at hand.
      if (task_.job.ranked && stride == 1 && block.from - size >= within->from && level_ > 0)
        time_visit({block.from - size, block.from});
      const Visit visit = time_visit(block);
      if (visit.finished == block.size()) {
        cost = visit.seconds / mpf_class(visit.finished);
        probed_ += visit.finished;
        if (visit.seconds >= kShortestVisit || block == *within) return cost;
        too_short = level_ + 1;
        level_ += std::min(stride, (too_long - level_ + 1) / 2);
      } else {
        too_long = level_;
        level_ -= std::min(stride, (level_ - too_short + 1) / 2);
      }
    }
    return too_short < too_long ? std::nullopt : cost;
  }

  Visit time_visit(const Interval& block) {
    tallier_->start(block);
    std::unique_lock lock(mutex);
    watch.pause = watch.halt.load();
    const double began_at = now();
    visiting_since = began_at;
    lock.unlock();
    const double worked = thread_seconds();
    const BigInt reached = tallier_->visit();
    const bool may_sleep = !task_.job.plugins.empty();
    const double seconds = may_sleep ? now() - began_at : thread_seconds() - worked;
    lock.lock();
    visiting_since.reset();
    lock.unlock();
    const Tally& tally = latest_ = tallier_->take();
    if (tally.failure) fail("{}", tally.failure->message);
    // A search that has its witnesses ends early, and counts as if it went on at that pace.
    if (tally.cutoff(task_.job) && reached > block.from) {
      const mpf_class at_that_pace =
          mpf_class(block.size()) / BigInt(reached - block.from) * seconds;
      if (at_that_pace < kLongestVisit)
        return {.finished = block.size(), .seconds = at_that_pace.get_d()};
    }
    return {.finished = reached - block.from, .seconds = seconds};
  }

  const Task task_;
  const std::vector<Interval> intervals_;
  const BigInt total_;
  std::unique_ptr<Tallier> tallier_;
  std::size_t level_ = 0;
  BigInt probed_ = 0;
  Tally latest_;
  TableGrowth growth_;
};

Estimate summarize(const std::vector<mpf_class>& costs, const BigInt& positions) {
  mpf_class mean = 0;
  for (const mpf_class& cost : costs) mean += cost / costs.size();
  // One probe says nothing of the spread.
  mpf_class variance = costs.size() == 1 ? mpf_class(mean * mean) : 0;
  for (const mpf_class& cost : costs) {
    if (costs.size() > 1) variance += (cost - mean) * (cost - mean) / (costs.size() - 1);
  }
  // On a logarithmic scale, since costs are skewed, and the interval must stay above 0.
  const double relative_error =
      mean == 0 ? 0 : mpf_class(sqrt(variance / costs.size()) / mean).get_d();
  const double factor = std::exp(2 * relative_error);
  const mpf_class seconds = mean * positions;
  return {.core_seconds = seconds,
          .low = seconds / factor,
          .high = seconds * factor,
          .probes = costs.size()};
}

}  // namespace

Estimate estimate_cost(const Task& task, const IntervalSet& positions, double seconds) {
  if (positions.empty()) return {};
  const auto prober = std::make_shared<Prober>(task, positions);
  TaskPool pool(1, false);
  pool.start([prober] { prober->run(); });

  const double deadline = now() + seconds;
  const auto tick = std::chrono::duration<double>(kTickSeconds);
  std::unique_lock lock(prober->mutex);
  while (!prober->is_done && now() < deadline && stop_signal().empty()) {
    prober->done.wait_for(lock, tick);
    if (prober->visiting_since && now() - *prober->visiting_since > kLongestVisit) {
      prober->watch.pause = true;
      prober->watch.ask_for_cut();
    }
  }
  prober->watch.pause = prober->watch.halt = true;
  prober->watch.ask_for_cut();
  prober->done.wait_for(lock, 10 * tick, [&] { return prober->is_done; });
  if (prober->error) throw Error(*prober->error);

  std::vector<mpf_class> costs = prober->at_random;
  if (costs.empty() && prober->from_the_front) costs.push_back(*prober->from_the_front);
  Estimate estimate = costs.empty()
                          ? Estimate{.core_seconds = seconds, .low = seconds, .high = seconds}
                          : summarize(costs, positions.size());
  estimate.positions = ((positions.size() - 1) >> task.shard_bits) + 1;
  estimate.rows = prober->rows;
  return estimate;
}

}  // namespace rankwise::detail
