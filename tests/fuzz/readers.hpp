#pragma once

// What the readers' fuzzers share. Any bytes are read or refused, and nothing else happens.

#include <cstdint>
#include <cstdlib>
#include <string>

#include "drivers/input/text.hpp"

namespace rankwise::detail {

// Each fuzzer defines it. `choice` picks the options, and is 0 for a file that ends its last line.
void try_reader(unsigned choice, const Text& text);

inline void insist(bool holds) {
  if (!holds) std::abort();
}

}  // namespace rankwise::detail
