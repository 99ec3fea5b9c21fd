#pragma once

#include <string>
#include <string_view>

#include "engine/result.hpp"

namespace rankwise::detail {

// What the job's `visited` counts: "object", or the "term" of a permanent.
std::string_view unit_of(const Job& job);

// A bar on a terminal. In a log, a line after ten seconds, and then ever more rarely.
class Progress {
 public:
  Progress();
  void show(const Result& result);

 private:
  bool on_terminal_;
  std::optional<BigInt> covered_at_start_;
  double next_at_;
};

}  // namespace rankwise::detail
