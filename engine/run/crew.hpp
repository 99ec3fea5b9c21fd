#pragma once

#include <memory>
#include <optional>

#include "engine/run/task.hpp"
#include "engine/run/workforce.hpp"

namespace rankwise::detail {

class TaskPool;

// The threads of one process. Each claims a chunk from the front of the leased positions, sized to
// take a few milliseconds. Cost may differ a millionfold from one position to the next, so that
// size is only a guess: the supervising thread pauses a chunk that runs long, or that another
// thread is waiting for, and the rest of it goes back. No thread ever waits for another.
class Crew final : public Workforce {
 public:
  // See Task::begin_run for `origin`.
  Crew(Task task, int threads, const std::optional<BigInt>& origin = {});
  // Does not wait for a thread that is stuck in a user's code; see TaskPool::has_stragglers().
  ~Crew() override;

  void add(const Lease& lease) override;
  IntervalSet withdraw(const BigInt& kept) override;
  void halt() override;
  Status supervise() override;
  Tally take() override;

  // Sleeps, but wakes when a thread runs out of work or gives some back.
  void wait(double seconds);

 private:
  class Shared;
  void wake_threads();

  std::shared_ptr<Shared> shared_;
  std::unique_ptr<TaskPool> pool_;
};

}  // namespace rankwise::detail
