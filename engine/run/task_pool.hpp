#pragma once

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>

#include <oneapi/tbb/info.h>
#include <atomic>
#include <thread>
#include <utility>

#include "engine/cluster/thread_limit.hpp"

namespace rankwise::detail {

// So many oneTBB threads, also where that is more than the cores; fewer only if they cannot start.
class TaskPool {
 public:
  // The calling thread either is one of them, inside execute(), or stays free to coordinate.
  TaskPool(int threads, bool caller_works)
      : limit_(tbb::global_control::max_allowed_parallelism,
               tbb::info::default_concurrency() + threads),
        stack_(tbb::global_control::thread_stack_size, kThreadStackBytes),
        arena_(caller_works ? 1 + startable_threads(threads - 1) : require_threads(threads),
               caller_works ? 1 : 0) {}

  tbb::task_arena* operator->() { return &arena_; }

  // Runs it on one of the threads, and does not wait for it, not even when the pool is destroyed.
  template <class Work>
  void start(Work work) {
    ++running_;
    auto counted = [work = std::move(work)] {
      work();
      --running_;
    };
#ifdef RANKWISE_PLAIN_THREADS
    std::thread(std::move(counted)).detach();
#else
    arena_.enqueue(std::move(counted));
#endif
  }
  // Whether such work is still running. If so, end the process without its destructors.
  static bool has_stragglers() { return running_ > 0; }

 private:
  static inline std::atomic<int> running_ = 0;

  tbb::global_control limit_;  // for the whole process, so it leaves room for a user's own tasks
  tbb::global_control stack_;
  tbb::task_arena arena_;
};

}  // namespace rankwise::detail
