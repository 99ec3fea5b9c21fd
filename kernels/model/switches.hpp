#pragma once

// A switch is an option with no value, such as `--lyndon`. It is the integer 1 where it is given.

#include <string>
#include <utility>

#include "kernels/model/arguments.hpp"

namespace rankwise::detail {

inline Parameter switch_parameter(const std::string& name, std::string definition) {
  return {.name = name, .definition = std::move(definition), .bounds = {1, 1}, .flag = name};
}

inline bool is_switch(const Parameter& parameter) {
  return !parameter.flag.empty() && parameter.kind == Parameter::Kind::integer &&
         parameter.bounds == Bounds{1, 1};
}

}  // namespace rankwise::detail
