#pragma once

#include <optional>
#include <string>

#include "engine/cluster/transport.hpp"
#include "engine/run/messages.hpp"
#include "engine/run/run.hpp"
#include "engine/run/workforce.hpp"

namespace rankwise::detail {

// Every rank's dealings with the coordinator: it keeps its crew supplied with a lease's worth of
// work at the crew's latest rate, gives back any excess, and reports.
class Worker {
 public:
  Worker(const Job& job, const RunOptions& options, Transport& transport, Workforce& crew);

  // True if it sent or received anything.
  bool step();
  // How long it may sleep.
  double poll_seconds() const;
  bool finished() const { return finished_; }

  // What ranks must agree on.
  static std::string fingerprint(const Job& job, const RunOptions& options);

 private:
  // The crew's totals at some time.
  struct Mark {
    BigInt finished = 0;
    double busy_seconds = 0;
    double time = 0;
  };

  void follow(const Instruction& instruction);
  void measure(const Workforce::Status& crew, bool has_new_lease);
  void balance(const Workforce::Status& crew, Report& report);
  void stop();
  void send(const Report& report);

  Transport& transport_;
  Workforce& crew_;
  bool waits_for_threads_;

  BigInt lease_size_ = 0;
  double lease_seconds_ = 0;
  // The rate is measured from the older mark, so it forgets a cheap stretch, however vast, at once.
  Mark older_;
  Mark newer_;
  Mark latest_;  // at which the crew had last moved on
  Rate rate_ = 0;

  double reported_at_ = 0;
  bool told_of_stuck_thread_ = false;
  bool asked_ = false;
  bool starving_ = true;
  std::optional<double> halted_at_;
  bool finished_ = false;
};

}  // namespace rankwise::detail
