#pragma once

#include <memory>
#include <optional>

#include "engine/aggregate/tally.hpp"
#include "engine/run/task.hpp"
#include "engine/schedule/scheduler.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {

class TaskPool;

// The threads of one process. Each claims a few milliseconds of the leased positions at a time and
// hands in its tally on its own clock, so no thread ever waits for another.
class Crew {
 public:
  Crew(Task task, int threads);
  // Does not wait for a thread that is stuck in a user's code; see has_stragglers().
  ~Crew();

  void add(const Lease& lease);
  // Withdraws the positions that no thread has claimed.
  IntervalSet withdraw();
  // Makes each thread hand in at the end of its tile.
  void halt();

  struct Status {
    BigInt unclaimed;
    bool idle = false;
    bool has_tally = false;
    bool has_cutoff = false;
    std::optional<Error> error;
  };
  Status status() const;
  // What was handed in since the last call.
  Tally take();
  // Positions a second when all threads work; 0 until it is known.
  double rate() const;

  // Sleeps, but wakes when a thread runs out of work.
  void wait(double seconds);

  // Whether any crew's thread is still running. If so, end the process without its destructors.
  static bool has_stragglers();

 private:
  class Shared;
  std::shared_ptr<Shared> shared_;
  std::unique_ptr<TaskPool> pool_;
};

}  // namespace rankwise::detail
