#pragma once

#include <memory>
#include <optional>

#include "engine/cluster/cluster.hpp"
#include "engine/run/crew.hpp"
#include "engine/run/messages.hpp"
#include "engine/run/run.hpp"

namespace rankwise::detail {

// Every rank's dealings with the coordinator: it keeps its crew supplied, and reports.
class Worker {
 public:
  Worker(const Task& task, const RunOptions& options, Cluster& cluster);

  // True if it sent or received anything.
  bool step();
  // Until there may be something to do.
  void wait();
  bool finished() const { return finished_; }

  // What ranks must agree on.
  static std::string fingerprint(const Job& job, const RunOptions& options);

 private:
  void follow(const Instruction& instruction);
  void stop();
  void send(const Report& report);

  Cluster& cluster_;
  Crew crew_;
  bool waits_for_threads_;
  Lease lease_;  // the latest
  double leased_at_ = 0;
  double reported_at_ = 0;
  bool asked_ = false;
  bool starving_ = true;
  std::optional<double> halted_at_;
  bool finished_ = false;
};

}  // namespace rankwise::detail
