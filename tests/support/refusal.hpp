#pragma once

#include <string>

#include "kernels/base/error.hpp"

namespace rankwise::detail {

// The message with which `action` is refused as bad usage, or else an account of what happened.
template <class Action>
std::string refusal_of(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.status() == ExitStatus::bad_usage ? error.what() : "(failed, but not refused)";
  }
  return "(not refused)";
}

}  // namespace rankwise::detail
