#pragma once

#include <string>

#include "engine/stream/lines.hpp"

namespace rankwise::detail {

// A file of any length, a pipe, or `-` for standard input, however its text was saved.
LineInput open_lines(const std::string& path);

}  // namespace rankwise::detail
