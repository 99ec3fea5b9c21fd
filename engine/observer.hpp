#pragma once

#include <functional>
#include <string_view>

namespace rankwise::detail {

struct Result;

// How a front end hears from a query. All are called on the query's own thread, and none may throw.
struct Observer {
  // What the query chose to do.
  std::function<void(std::string_view)> note = [](std::string_view) {};
  // Trouble that does not end it.
  std::function<void(std::string_view)> warn = [](std::string_view) {};
  // Called as a run starts, and then ten times a second. `stuck` names a user's statistic that
  // hangs, and its object. False stops the run.
  std::function<bool(const Result&, std::string_view stuck)> progress =
      [](const Result&, std::string_view) { return true; };
  // Called often while states are being merged, which has no result so far.
  std::function<void(double seconds, std::string_view state)> preparing = [](double,
                                                                             std::string_view) {};
};

}  // namespace rankwise::detail
