#pragma once

// What workers and the coordinator say to each other. A worker has at most one request for a lease
// open, and its messages arrive in the order sent.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "engine/aggregate/tally.hpp"
#include "engine/schedule/scheduler.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {

struct Report {
  // Only in the first report, to catch a rank that was given another job.
  std::string job = {};
  std::int64_t threads = 0;

  std::optional<Tally> tally = {};
  IntervalSet given_back = {};
  Rate rate = 0;
  bool wants_lease = false;
  bool is_last = false;

  std::string stuck = {};        // where a thread of this rank hangs, if one does
  std::string stop_reason = {};  // a signal that this rank received
  ExitStatus status = ExitStatus::finished;
  std::string error = {};
  bool could_not_seek = false;  // is the error
};

// A lease, or else the order to stop. One without positions shortens the lease at hand.
struct Instruction {
  std::optional<Lease> lease = {};
};

std::string encode(const Report& report);
std::string encode(const Instruction& instruction);
Report decode_report(std::string_view bytes);
Instruction decode_instruction(std::string_view bytes);

}  // namespace rankwise::detail
