#pragma once

// The readers behind parameters such as `--weights FILE`.

#include <string>
#include <string_view>

#include "kernels/model/arguments.hpp"

namespace rankwise::detail {

// `warn` hears of a grammar that may not say what was meant.
Input read_grammar(const std::string& typed, void (*warn)(std::string_view) = nullptr);

// With no options. It refuses a graph whose weights cannot be read, having no way to say so later.
Input read_input(const Parameter& parameter, const std::string& typed);

}  // namespace rankwise::detail
