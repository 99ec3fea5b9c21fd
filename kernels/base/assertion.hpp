#pragma once

// Contracts between parts of the program. The tests run the optimized build, so these are switched
// at run time, by the environment variable RANKWISE_ASSERTIONS. Switched off, one costs a load and
// a branch: put it around a tile or a table, and never inside a loop over lanes.

namespace rankwise::detail {

extern bool assertions_enabled;

[[noreturn]] void assertion_failed(const char* condition, const char* file, int line);

}  // namespace rankwise::detail

#define RANKWISE_ASSERT(...)                                                     \
  (__builtin_expect(::rankwise::detail::assertions_enabled, 0) && !(__VA_ARGS__) \
       ? ::rankwise::detail::assertion_failed(#__VA_ARGS__, __FILE__, __LINE__)  \
       : void())
