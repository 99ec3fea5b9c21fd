#pragma once

#include <optional>
#include <string>

#include "engine/aggregate/tally.hpp"
#include "engine/schedule/scheduler.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {

// Whatever does a worker's visiting: a Crew of threads, or a simulation's model of one.
class Workforce {
 public:
  struct Status {
    BigInt unclaimed;  // positions that no thread is at
    bool has_free_thread = false;
    bool idle = false;
    // Since the start. The seconds are those that all threads together would have taken.
    BigInt finished = 0;
    double busy_seconds = 0;

    bool has_tally = false;
    bool has_cutoff = false;
    std::string stuck = {};
    std::optional<Error> error = {};
    bool could_not_seek = false;
  };

  virtual ~Workforce() = default;

  virtual void add(const Lease& lease) = 0;
  // Withdraws the unclaimed positions, but for about so many of the first.
  virtual IntervalSet withdraw(const BigInt& kept) = 0;
  // Makes each thread hand in what it has, and rest.
  virtual void halt() = 0;
  // To be called every few milliseconds.
  virtual Status supervise() = 0;
  // What was handed in since the last call.
  virtual Tally take() = 0;
};

}  // namespace rankwise::detail
