#pragma once

#include <string>
#include <string_view>

#include <deque>
#include "engine/observer.hpp"
#include "engine/result.hpp"

namespace rankwise::detail {

// What the job's `visited` counts: "object", or the "term" of a permanent.
std::string_view unit_of(const Job& job);

// A bar on a terminal. In a log, a line after ten seconds, and then ever more rarely.
class Progress {
 public:
  Progress();
  void show(const Result& result, std::string_view stuck);
  // For work with no known end.
  void show(double seconds, std::string_view state);

 private:
  struct Sample {
    double seconds;
    BigInt covered;
  };
  void remember(const Result& result);
  std::string time_left(const Result& result) const;

  bool on_terminal_;
  double next_at_;
  std::deque<Sample> samples_;
  bool has_named_stuck_ = false;
};

// Notes, warnings and progress.
Observer on_standard_error();

}  // namespace rankwise::detail
