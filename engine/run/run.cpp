#include "engine/run/run.hpp"

#include <array>
#include <ctime>

#include "engine/run/coordinator.hpp"
#include "engine/run/crew.hpp"
#include "engine/run/worker.hpp"
#include "kernels/tiles/instruction_set.hpp"

namespace rankwise::detail {
namespace {

std::string utc_time() {
  const std::time_t seconds = std::time(nullptr);
  std::tm parts{};
  std::array<char, 32> text{};
  return {text.data(),
          std::strftime(text.data(), text.size(), "%FT%TZ", gmtime_r(&seconds, &parts))};
}

}  // namespace

Run new_run(int ranks) {
  return {.time = utc_time(), .ranks = ranks, .instruction_set = current_instruction_set()};
}

Outcome lead(const Task& task, Result& result, const RunOptions& options, Cluster& cluster) {
  cluster.end_sharing();
  result.rescale(task.shard_bits);
  result.runs.push_back(new_run(cluster.size()));
  Coordinator coordinator(result, options, cluster);
  const bool is_alone = cluster.size() == 1 && options.threads == 1;
  Crew crew(task, options.threads,
            is_alone ? std::optional(result.positions().from) : std::nullopt);
  Worker worker(task.job, options, cluster, crew);
  while (!coordinator.finished()) {
    const bool worker_busy = worker.step();
    if (!coordinator.step() && !worker_busy) crew.wait(worker.poll_seconds());
  }

  Outcome outcome = coordinator.outcome();
  if (!outcome.error && result.tally.failure) {
    outcome.error.emplace(ExitStatus::failed, result.tally.failure->message);
  }
  return outcome;
}

void assist(const Task& task, const RunOptions& options, Cluster& cluster) {
  Crew crew(task, options.threads);
  Worker worker(task.job, options, cluster, crew);
  while (!worker.finished() && !cluster.dismissed()) {
    if (!worker.step()) crew.wait(worker.poll_seconds());
  }
}

void report_error(const Error& error, Cluster& cluster) {
  cluster.send(0, Cluster::Channel::reports,
               encode(Report{.is_last = true, .status = error.status(), .error = error.what()}));
}

}  // namespace rankwise::detail
