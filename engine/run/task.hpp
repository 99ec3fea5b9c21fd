#pragma once

// All that the engine knows of a job's work: how to turn positions into a tally.

#include <atomic>
#include <functional>
#include <memory>
#include <optional>

#include "engine/aggregate/tally.hpp"
#include "engine/scan/sink.hpp"
#include "kernels/base/object.hpp"

namespace rankwise::detail {

// One for each thread. It heeds the flags of that thread's Watch.
class Tallier {
 public:
  virtual ~Tallier() = default;

  // Seeks. It is apart from visit(), so that its cost is known.
  virtual void start(const Interval& chunk) = 0;
  // Returns the position that it reached. Only a halt or a cutoff leaves that at the chunk's start.
  virtual BigInt visit() = 0;
  // All since the last call.
  virtual Tally take() = 0;
  virtual bool has_cutoff() const { return false; }

  // For the supervisor, during a Watch::Call: tallies all before the tile at hand, and returns that
  // tile's end.
  virtual BigInt settle() = 0;
};

struct TaskRun {
  std::function<std::unique_ptr<Tallier>()> make_tallier;  // once for each thread
  std::function<void(const Bar&)> raise_bar = [](const Bar&) {};
};

struct Task {
  Job job;
  std::size_t shard_bits = 0;
  // A thread that works alone gets an `origin`; see Scan::Options.
  std::function<TaskRun(const std::optional<BigInt>& origin)> begin_run;
  std::function<std::string(ObjectView)> object_text = {};
};

// Visits the objects of a plan's family.
Task visiting_task(const std::shared_ptr<const Plan>& plan, const SinkMaker& make_sink = {});

struct ShardSums {
  std::uint64_t visited = 0;
  Sums sums = {};
};
// May give nothing once `halt` is set. A shard should take milliseconds.
using ShardFunction =
    std::function<std::optional<ShardSums>(const BigInt& shard, const std::atomic<bool>& halt)>;

// Adds up what the shards give. Each thread makes its own function.
Task summing_task(Job job, const std::function<ShardFunction()>& make_function);

}  // namespace rankwise::detail
