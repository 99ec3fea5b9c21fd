#pragma once

// Start here. A query owns a job from its description to its result: it resolves the names, plans,
// runs on all threads and MPI ranks, and saves. The front ends only describe and print.

#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/cluster/cluster.hpp"
#include "engine/merge/allowance.hpp"
#include "engine/observer.hpp"
#include "engine/plan.hpp"
#include "engine/plugin/plugin.hpp"
#include "engine/result.hpp"
#include "engine/run/estimate.hpp"
#include "engine/run/listing.hpp"
#include "engine/run/task.hpp"
#include "engine/scan/sink.hpp"
#include "engine/slice.hpp"
#include "engine/stream/object_lines.hpp"

namespace rankwise::detail {

struct RunOptions;

class Query {
 public:
  struct Description {
    Family family;
    // The order's name, the expressions, and what to keep. The query fills in the rest.
    Job job;
    Slice slice = {};
    Plugins plugins = {};
    bool prunes = true;
    Allowance allowance = {};                 // for a job within a subfamily
    std::optional<ObjectInput> objects = {};  // in place of the whole family
    bool is_identified = true;  // by the hashes of its inputs; else it must not be saved
    SinkMaker make_sink = {};   // in place of the job's own sinks
  };
  // A job that is no scan, and adds up what a function gives for each shard.
  struct Summation {
    Job job;
    Slice slice = {};
    Result::Inputs inputs = {};
    BigInt shards;
    std::function<ShardFunction()> make_function;
  };
  // How to run. None of this changes the answer.
  struct Settings {
    int threads = 0;                                            // 0 for this process's cores
    double deadline = std::numeric_limits<double>::infinity();  // on the clock now()
    std::optional<std::string> out = {};
    double checkpoint_seconds = 60;
    bool force = false;  // replaces an `out` that holds anything else
    // Else a thread that is stuck in a user's code outlives the run; see
    // TaskPool::has_stragglers().
    bool waits_for_threads = false;
  };
  struct Answer {
    Result result;
    bool was_run = false;          // else `out` held all of it
    std::string stop_reason = {};  // if the result is not complete
    std::string stuck = {};        // where a thread hung at that time
    bool has_merged = false;       // states, to find the matches
    bool is_unsaved = false;       // the last write to `out` failed
  };

  // Past some such number, oneTBB silently starts no more.
  static int most_threads();

  // Refuses whatever is wrong with the job, without counting the family.
  explicit Query(Description description, Observer observer = {});
  explicit Query(Summation summation, Observer observer = {});
  // Any other task, over so many positions.
  Query(Task task, BigInt positions, Slice slice, Observer observer = {});

  const Job& job() const { return task_.job; }
  // Not for a summation.
  const Plan& plan() const { return *plan_; }
  Window window() const;

  // Every MPI rank calls it, and rank 0 gets the answer. It resumes from `out`, and saves there
  // also when it throws.
  std::optional<Answer> run(const Settings& settings, Cluster& cluster) const;
  // The whole job on the calling thread, with none of a run's set-up, for jobs that come by the
  // million. Nothing, if that thread's Watch halts it.
  std::optional<Result> run_here() const;
  // The cost of what run() would still have to do, from probes of so many seconds.
  Estimate estimate(const Settings& settings, double seconds) const;
  // Why run() would refuse a job that can be estimated; empty if it would not.
  std::string obstacle() const;
  // The same with no observer.
  Query quietly() const;
  // For a job with a listing.
  void list(int threads, const LineOutput& write) const;

 private:
  Order open_objects(ObjectInput input, Job& job, Family& family);
  Answer run_on_stream(const RunOptions& options) const;
  void require_no_obstacle() const;
  void count_skipped(Result& result) const;
  Result blank_result() const;
  std::string why_little_is_pruned() const;

  Observer observer_;
  Slice slice_;
  Result::Inputs inputs_;
  std::optional<BigInt> total_;  // unless it is the family's count
  std::shared_ptr<ObjectLines> lines_;
  std::shared_ptr<const Plan> plan_;
  Task task_;
};

// Whether it visits a user's lines. Its witnesses then carry their ranks; see after_rank().
bool reads_objects(const Job& job);

// The contents of a family's graph, grammar and the like, by parameter.
Result::Inputs inputs_of(const Family& family);

}  // namespace rankwise::detail
