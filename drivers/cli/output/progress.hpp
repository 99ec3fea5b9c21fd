#pragma once

#include <string>
#include <string_view>

#include "engine/result.hpp"

namespace rankwise::detail {

// What the job's `visited` counts: "object", or the "term" of a permanent.
std::string_view unit_of(const Job& job);

// "42.0%", rounded down so that only a finished result shows 100%.
std::string percent_done(const Result& result);

// A bar on a terminal. In a log, a line after ten seconds, and then ever more rarely.
class Progress {
 public:
  explicit Progress(const Result& at_start);
  void show(const Result& result);

 private:
  bool on_terminal_;
  BigInt covered_at_start_;
  double next_at_;
};

}  // namespace rankwise::detail
