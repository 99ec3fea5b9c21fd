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
  double rate = 0;
  bool wants_lease = false;
  bool is_last = false;

  std::string stop_reason = {};  // a signal that this rank received
  ExitStatus status = ExitStatus::finished;
  std::string error = {};
};

// A lease, or else the order to stop.
struct Instruction {
  std::optional<Lease> lease = {};
};

std::string encode(const Report& report);
std::string encode(const Instruction& instruction);
Report decode_report(std::string_view bytes);
Instruction decode_instruction(std::string_view bytes);

}  // namespace rankwise::detail
