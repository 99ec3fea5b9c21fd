#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <rankwise/detail/plugin_layout.hpp>
#include <string>
#include <utility>

#include "engine/plugin/crash.hpp"
#include "kernels/base/bounds.hpp"
#include "kernels/base/object.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {

std::string cause_of(const plugin::detail::Fault& fault);

// What a plugin declares about a statistic's values. `fault` is that of asking it.
struct DeclaredValues {
  // Refuses bounds that failed, or that hold nothing.
  DeclaredValues(const char* its_name, plugin::detail::Range range, bool real,
                 const plugin::detail::Fault& fault);

  // "gave 7, outside its bounds of 0 to 5"
  std::string outside(std::int64_t value) const;

  Bounds bounds;
  bool is_real;
};

// One thread's calls of a plugin's functions of states. A crash ends the process.
class PluginCalls {
 public:
  explicit PluginCalls(std::string title) : title_(std::move(title)) {}

  const std::string& title() const { return title_; }

  // Whether call(fault) went well. The prefix is for the message of a crash.
  template <class Call>
  bool succeed(ObjectView prefix, Call call) {
    if (const int signal = run_guarded([&] { call(fault_); })) {
      begin_crash_report(title_, signal);
      end_after_crash(fmt::format("{} ...", fmt::join(prefix, " ")));
    }
    return fault_.kind == plugin::detail::Fault::Kind::none;
  }
  // After one that did not.
  std::string take_cause() { return cause_of(std::exchange(fault_, {})); }

 private:
  std::string title_;
  plugin::detail::Fault fault_;
};

}  // namespace rankwise::detail
