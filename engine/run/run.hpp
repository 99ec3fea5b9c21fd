#pragma once

// Runs a task on all threads of all ranks.

#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>

#include "engine/cluster/cluster.hpp"
#include "engine/result.hpp"
#include "engine/run/task.hpp"

namespace rankwise::detail {

struct RunOptions {
  int threads = 1;
  double deadline = std::numeric_limits<double>::infinity();  // on the clock now()
  double checkpoint_seconds = 60;
  bool waits_for_threads = false;  // at a stop, however long a user's code takes
  // As it was asked for. Rank 0's is used, so the others must not have been given another.
  std::string window = {};
  // Neither may throw.
  std::function<void(const Result&)> checkpoint = {};
  std::function<bool(const Result&, std::string_view stuck)> progress = {};  // false stops the run
};

// Why a result is not complete.
struct Outcome {
  std::string stop_reason;
  std::optional<Error> error;
  bool could_not_seek = false;  // is the error
  std::string stuck;            // where a thread hangs, if one does
  bool is_sound = true;         // else the result must not be saved
};

// One that starts now.
Run new_run(int ranks);

// On rank 0: visits what the result is missing, and adds a row to its runs.
Outcome lead(const Task& task, Result& result, const RunOptions& options, Cluster& cluster);

// On every other rank, one of these.
void assist(const Task& task, const RunOptions& options, Cluster& cluster);
void report_error(const Error& error, Cluster& cluster);

}  // namespace rankwise::detail
