#pragma once

// The readers behind parameters such as `--weights FILE`.

#include <string>
#include <string_view>

#include "kernels/model/arguments.hpp"

namespace rankwise::detail {

struct InputReading {
  Input input;
  // For standard error: what a file was taken for, or what may be amiss in typed text. Often empty.
  std::string summary = {};
};

// Each takes a file, `-`, or the thing itself.
InputReading read_grammar(const std::string& typed, bool ebnf);
InputReading read_weights(const std::string& typed);

// With no options. It refuses a graph whose weights cannot be read, having no way to say so later.
Input read_input(const Parameter& parameter, const std::string& typed);

}  // namespace rankwise::detail
