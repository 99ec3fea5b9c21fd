#pragma once

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>

#include <oneapi/tbb/info.h>
#include <cstddef>

namespace rankwise::detail {

// Exactly so many oneTBB threads, also where that is more than the cores.
class TaskPool {
 public:
  // The calling thread either is one of them, inside execute(), or stays free to coordinate.
  TaskPool(int threads, bool caller_works)
      : limit_(tbb::global_control::max_allowed_parallelism,
               tbb::info::default_concurrency() + threads),
        stack_(tbb::global_control::thread_stack_size, kStackBytes),
        arena_(threads, caller_works ? 1 : 0) {}

  tbb::task_arena* operator->() { return &arena_; }

 private:
  // Users' code should find no less stack here than on a main thread.
  static constexpr std::size_t kStackBytes = std::size_t{16} << 20;

  tbb::global_control limit_;  // for the whole process, so it leaves room for a user's own tasks
  tbb::global_control stack_;
  tbb::task_arena arena_;
};

}  // namespace rankwise::detail
