#pragma once

// Data goes to standard output, and everything else to standard error.

#include <fmt/format.h>

#include <string>
#include <string_view>
#include <utility>

namespace rankwise::detail {

// The reader of standard output has gone, which is no error.
struct ClosedPipe {};

// Buffered. Fails if the output cannot be written.
void write_out(std::string_view text);
void flush_out();

template <class... Args>
void print(fmt::format_string<Args...> text, Args&&... args) {
  write_out(fmt::format(text, std::forward<Args>(args)...));
}

void set_quiet(bool quiet);
bool is_quiet();

// A line on standard error. `--quiet` drops notes, but not complaints.
void note(std::string_view message);
void complain(std::string_view message);
// On a terminal, a line that the next one replaces.
void show_passing(std::string_view line);

}  // namespace rankwise::detail
