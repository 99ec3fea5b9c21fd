#include "engine/run/crew.hpp"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <mutex>
#include <utility>
#include <vector>

#include <array>
#include "engine/expression/watch.hpp"
#include "engine/run/clock.hpp"
#include "engine/run/task_pool.hpp"
#include "engine/schedule/chunk_sizer.hpp"
#include "kernels/base/assertion.hpp"
#include "kernels/base/quantities.hpp"

namespace rankwise::detail {
namespace {

constexpr double kChunkSeconds = 0.004;
// A chunk is paused once it has taken this multiple of its time, or this share if a thread is free.
constexpr double kOverrun = 4;
constexpr double kShareBeforeTheft = 0.1;
// Seeking and handing in each take at most one part in this many of a thread's time.
constexpr double kOverheadOneIn = 40;
constexpr double kLongestHandInPeriod = 0.5;

// After so long on one tile, a user's statistic is asked to break off. If it does not, its thread's
// other work is taken from it, and at last its object is named.
constexpr double kCutSeconds = 0.02;
constexpr double kSettleSeconds = 0.08;
constexpr double kStuckSeconds = 1;

// What one thread keeps from task to task.
struct alignas(64) Hand {
  Watch watch;
  std::unique_ptr<Tallier> tallier;
  double hand_in_seconds = 0;
  double handed_in_at = now();

  // Under the crew's mutex.
  Interval chunk;
  std::optional<double> visiting_since;

  // The supervisor's notes on the user's statistic that it last saw at work.
  std::uint64_t statistic = 0;
  double statistic_seen_at = 0;
  bool is_settled = false;
};

}  // namespace

// The threads own this jointly, and through it the task, so that they can outlive the crew.
class Crew::Shared {
 public:
  Shared(Task given, int threads, const std::optional<BigInt>& origin)
      : task(std::move(given)),
        run(task.begin_run(origin)),
        hands(threads),
        tally(Tally::empty(task.job)) {
    for (Hand& hand : hands) resting.push_back(&hand);
  }

  void work(Hand& hand) {
    Watch::attach(&hand.watch);
    bool seeking = false;
    try {
      if (!hand.tallier) hand.tallier = run.make_tallier();
      do {
        while (visit_chunk(hand, seeking)) {
        }
        hand_in(hand);
      } while (!rest(hand));
    } catch (...) {
      const Error caught = current_error();
      halt();
      {
        const std::scoped_lock lock(mutex);
        if (!error) {
          error = caught;
          could_not_seek = seeking && caught.status() == ExitStatus::bad_usage;
        }
      }
      rest(hand);
    }
    Watch::attach(nullptr);
  }

  void halt() {
    const std::scoped_lock lock(mutex);
    halted = true;
    for (Hand& hand : hands) hand.watch.pause = hand.watch.halt = true;
  }

  void pause_long_visits(double time) {
    const std::scoped_lock lock(mutex);
    const bool has_hungry_thread = !resting.empty() && unclaimed.empty();
    const double patience = chunk_seconds() * (has_hungry_thread ? kShareBeforeTheft : kOverrun);
    for (Hand& hand : hands) {
      if (hand.visiting_since && time - *hand.visiting_since > patience) hand.watch.pause = true;
    }
  }

  // Returns where the thread is stuck, if it is.
  std::string watch_users_code(Hand& hand, double time) {
    if (const std::uint64_t seen = hand.watch.statistic();
        std::exchange(hand.statistic, seen) != seen || seen == 0) {
      hand.statistic_seen_at = time;
      hand.is_settled = false;
    }
    const double seconds = time - hand.statistic_seen_at;
    if (seconds > kCutSeconds) hand.watch.ask_for_cut();
    if (seconds < kSettleSeconds) return {};
    std::string stuck;
    hand.watch.during_call([&](const Watch::Call& call) {
      if (!std::exchange(hand.is_settled, true)) settle(hand);
      if (seconds < kStuckSeconds) return;
      stuck = fmt::format("{} has spent {} on {}", call.title(), duration_text(seconds),
                          task.object_text(call.object()));
    });
    return stuck;
  }

  // Under the mutex.
  void release(const IntervalSet& positions) {
    unclaimed.add(positions);
    if (cutoff_) unclaimed.cut(*cutoff_);
  }

  const Task task;
  const TaskRun run;
  std::vector<Hand> hands;

  std::mutex mutex;  // for all below
  std::condition_variable changed;
  bool has_news = false;
  bool halted = false;
  std::vector<Hand*> resting;
  IntervalSet unclaimed;
  double lease_seconds = 0;
  BigInt finished;
  double busy_seconds = 0;
  std::optional<Error> error;
  bool could_not_seek = false;

  std::mutex tally_mutex;  // apart, since a large merge would hold up every claim
  Tally tally;
  std::atomic<bool> has_tally = false;
  std::atomic<bool> has_cutoff = false;

 private:
  double chunk_seconds() const { return std::max(kChunkSeconds, kOverheadOneIn * seek_seconds_); }

  bool visit_chunk(Hand& hand, bool& seeking) {
    std::unique_lock lock(mutex);
    if (halted || unclaimed.empty()) return false;
    const Interval chunk = hand.chunk = unclaimed.take_round_front(sizer_.size());
    hand.watch.pause = false;
    lock.unlock();

    const double started = now();
    seeking = true;
    hand.tallier->start(chunk);
    seeking = false;
    const double sought = now();
    lock.lock();
    hand.visiting_since = sought;
    const double period = std::min(lease_seconds / 2, kLongestHandInPeriod);
    lock.unlock();

    const BigInt reached = hand.tallier->visit();
    const double ended = now();
    if (hand.tallier->has_cutoff() ||
        ended - hand.handed_in_at > std::max(period, kOverheadOneIn * hand.hand_in_seconds)) {
      hand_in(hand);
    }

    lock.lock();
    RANKWISE_ASSERT(reached > chunk.from || halted || cutoff_);
    hand.visiting_since.reset();
    finished += reached - chunk.from;
    busy_seconds += (ended - started) / static_cast<double>(hands.size());
    note_seek(sought - started);
    sizer_.note(reached - chunk.from, ended - sought, chunk_seconds());
    give_back({reached, hand.chunk.to});
    return true;
  }

  // A slow first seek builds tables once, so the estimate may only double. It falls slowly, since
  // seeks to round positions are the cheap ones.
  void note_seek(double seconds) {
    constexpr double kDecay = 0.95;
    seek_seconds_ =
        std::clamp(seconds, kDecay * seek_seconds_, 2 * seek_seconds_ + kChunkSeconds / 100);
  }

  // Under the mutex.
  void give_back(const Interval& rest) {
    if (rest.empty()) return;
    release(IntervalSet(rest));
    if (resting.empty()) return;
    sizer_.limit_to(unclaimed.size() / (resting.size() + 1));
    has_news = true;
    changed.notify_one();
  }

  // Leaves a thread that is held up in a user's code with nothing but the tile at hand.
  void settle(Hand& hand) {
    hand.watch.pause = true;
    const BigInt end = hand.tallier->settle();
    hand_in(hand);
    const std::scoped_lock lock(mutex);
    give_back({end, std::exchange(hand.chunk.to, end)});
  }

  void hand_in(Hand& hand) {
    const double started = now();
    // A large table is far larger once it is taken, so only a few may wait to be merged.
    const std::scoped_lock turn(
        turns_[static_cast<std::size_t>(&hand - hands.data()) % turns_.size()]);
    Tally part = hand.tallier->take();
    if (const std::optional<BigInt> end = part.cutoff(task.job)) {
      const std::scoped_lock lock(mutex);
      cutoff_ = std::min(*end, cutoff_.value_or(*end));
      unclaimed.cut(*end);
    }
    const std::scoped_lock lock(tally_mutex);
    // Moved out, so that a merge that fails half way is never reported.
    Tally merged = std::exchange(tally, Tally::empty(task.job));
    merged.merge(std::move(part), task.job);
    tally = std::move(merged);
    has_tally = true;
    has_cutoff = tally.cutoff(task.job).has_value();
    hand.handed_in_at = now();
    hand.hand_in_seconds = hand.handed_in_at - started;
  }

  // False if work came in the meantime.
  bool rest(Hand& hand) {
    const std::scoped_lock lock(mutex);
    if (!halted && !unclaimed.empty()) return false;
    hand.visiting_since.reset();
    resting.push_back(&hand);
    has_news = true;
    changed.notify_one();
    return true;
  }

  std::array<std::mutex, 4> turns_;  // to hand in

  // Under the mutex. All threads work near the front, so they share their measurements.
  ChunkSizer sizer_;
  double seek_seconds_ = 0;
  std::optional<BigInt> cutoff_;
};

Crew::Crew(Task task, int threads, const std::optional<BigInt>& origin)
    : shared_(std::make_shared<Shared>(std::move(task), threads, origin)),
      pool_(std::make_unique<TaskPool>(threads, false)) {}

Crew::~Crew() { shared_->halt(); }

void Crew::add(const Lease& lease) {
  if (lease.bar) shared_->run.raise_bar(*lease.bar);
  const std::scoped_lock lock(shared_->mutex);
  shared_->release(lease.positions);
  shared_->lease_seconds = lease.seconds;
  wake_threads();
}

// Under the mutex.
void Crew::wake_threads() {
  if (shared_->halted || shared_->unclaimed.empty()) return;
  for (Hand* hand : std::exchange(shared_->resting, {})) {
    pool_->start([shared = shared_, hand] { shared->work(*hand); });
  }
}

IntervalSet Crew::withdraw(const BigInt& kept) {
  const std::scoped_lock lock(shared_->mutex);
  IntervalSet front;
  if (kept > 0) front.add(shared_->unclaimed.take_round_front(kept));
  return std::exchange(shared_->unclaimed, std::move(front));
}

void Crew::halt() { shared_->halt(); }

Crew::Status Crew::supervise() {
  const double time = now();
  shared_->pause_long_visits(time);
  std::string stuck;
  for (Hand& hand : shared_->hands) {
    if (std::string here = shared_->watch_users_code(hand, time); stuck.empty())
      stuck = std::move(here);
  }
  const std::scoped_lock lock(shared_->mutex);
  wake_threads();
  return {.unclaimed = shared_->unclaimed.size(),
          .has_free_thread = !shared_->resting.empty(),
          .idle = shared_->resting.size() == shared_->hands.size(),
          .finished = shared_->finished,
          .busy_seconds = shared_->busy_seconds,
          .has_tally = shared_->has_tally,
          .has_cutoff = shared_->has_cutoff,
          .stuck = std::move(stuck),
          .error = shared_->error,
          .could_not_seek = shared_->could_not_seek};
}

Tally Crew::take() {
  const std::scoped_lock lock(shared_->tally_mutex);
  shared_->has_tally = shared_->has_cutoff = false;
  return std::exchange(shared_->tally, Tally::empty(shared_->task.job));
}

void Crew::wait(double seconds) {
  std::unique_lock lock(shared_->mutex);
  shared_->changed.wait_for(lock, std::chrono::duration<double>(seconds),
                            [this] { return shared_->has_news; });
  shared_->has_news = false;
}

}  // namespace rankwise::detail
