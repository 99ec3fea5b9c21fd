#pragma once

#include <fmt/format.h>

#include <rankwise/detail/plugin_layout.hpp>
#include <string>
#include <utility>

#include "engine/plugin/crash.hpp"
#include "kernels/base/object.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {

inline std::string cause_of(const plugin::detail::Fault& fault) {
  if (fault.kind != plugin::detail::Fault::Kind::missing_parameter) return fault.text;
  return fmt::format("the family has no integer parameter {}", quote(fault.text));
}

// One thread's calls of a plugin's functions of states. A crash ends the process.
class PluginCalls {
 public:
  explicit PluginCalls(std::string title) : title_(std::move(title)) {}

  const std::string& title() const { return title_; }

  // Whether call(fault) went well. The prefix is for the message of a crash.
  template <class Call>
  bool succeed(ObjectView prefix, Call call) {
    auto bound = [&] { call(fault_); };
    const auto run = [](void* own) { (*static_cast<decltype(bound)*>(own))(); };
    if (const int signal = run_guarded(run, &bound)) {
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
