// These are plain threads, and not oneTBB's, since they wait for input, and since their work may be
// a whole job that needs a pool of its own.

#include "engine/stream/in_order.hpp"

#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>
#include "engine/cluster/thread_limit.hpp"

namespace rankwise::detail {
namespace {

class OrderedRun {
 public:
  OrderedRun(int threads, const Stages& stages) : stages_(stages), slots_(slots_for(threads)) {}

  void work(int thread) {
    for (std::size_t slot = 0; take(slot); give_ready(slot)) {
      try {
        stages_.work(slot, thread);
      } catch (...) {
        slots_[slot].error = std::current_exception();
      }
    }
  }

  void rethrow() const {
    if (error_) std::rethrow_exception(error_);
    if (taking_error_ && !is_over_) std::rethrow_exception(taking_error_);
  }

 private:
  struct Slot {
    bool is_ready = false;
    std::exception_ptr error;
  };

  bool take(std::size_t& slot) {
    const std::scoped_lock taking(taking_mutex_);
    {
      std::unique_lock lock(mutex_);
      freed_.wait(lock, [this] { return is_over_ || taken_ - given_ < slots_.size(); });
      if (is_over_ || has_taken_all_) return false;
    }
    slot = taken_++ % slots_.size();
    try {
      has_taken_all_ = !stages_.take(slot);
    } catch (...) {
      taking_error_ = std::current_exception();
      has_taken_all_ = true;
    }
    if (has_taken_all_) --taken_;
    return !has_taken_all_;
  }

  void give_ready(std::size_t finished) {
    std::unique_lock lock(mutex_);
    slots_[finished].is_ready = true;
    if (std::exchange(is_giving_, true)) return;
    while (!is_over_ && slots_[given_ % slots_.size()].is_ready) {
      lock.unlock();
      const bool goes_on = give(given_ % slots_.size());
      lock.lock();
      slots_[given_++ % slots_.size()] = {};
      is_over_ = !goes_on;
      freed_.notify_all();
    }
    is_giving_ = false;
  }

  bool give(std::size_t slot) {
    try {
      if (!stages_.give(slot)) return false;
      error_ = slots_[slot].error;
    } catch (...) {
      error_ = std::current_exception();
    }
    return !error_;
  }

  const Stages& stages_;
  std::vector<Slot> slots_;
  std::exception_ptr error_;

  std::mutex taking_mutex_;  // for these three
  std::size_t taken_ = 0;
  bool has_taken_all_ = false;
  std::exception_ptr taking_error_;

  std::mutex mutex_;  // for all below
  std::condition_variable freed_;
  std::size_t given_ = 0;
  bool is_giving_ = false;
  bool is_over_ = false;
};

}  // namespace

void run_in_order(int threads, const Stages& stages) {
  OrderedRun run(threads, stages);
  {
    std::vector<std::jthread> others;
    const int helpers = startable_threads(threads - 1);
    for (int thread = 1; thread <= helpers; ++thread)
      others.emplace_back(&OrderedRun::work, &run, thread);
    run.work(0);
  }
  run.rethrow();
}

}  // namespace rankwise::detail
