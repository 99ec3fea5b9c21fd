#include "drivers/cli/output/streams.hpp"

#include <unistd.h>

#include <cstdio>
#include <system_error>

#include "engine/file/disk.hpp"
#include "kernels/base/error.hpp"

namespace rankwise::detail {
namespace {

constexpr std::size_t kBufferBytes = std::size_t{1} << 16;
constexpr std::string_view kEraseLine = "\r\033[K";

struct Streams {
  std::string pending;
  bool quiet = false;
  bool line_is_passing = false;
};

Streams& streams() {
  static Streams all;
  return all;
}

void write_now(std::string_view text) {
  try {
    write_all(STDOUT_FILENO, text);
  } catch (const std::system_error& error) {
    if (error.code() == std::errc::broken_pipe) throw ClosedPipe{};
    fail("cannot write the output: {}", error.code().message());
  }
}

void write_error_stream(std::string_view text, bool passing) {
  const bool erase = std::exchange(streams().line_is_passing, passing);
  std::fputs(fmt::format("{}{}", erase ? kEraseLine : "", text).c_str(), stderr);
}

}  // namespace

void write_out(std::string_view text) {
  if (streams().line_is_passing) write_error_stream("", false);
  if (streams().pending.size() + text.size() >= kBufferBytes) flush_out();
  if (text.size() >= kBufferBytes) {
    write_now(text);
  } else {
    streams().pending += text;
  }
}

void flush_out() { write_now(std::exchange(streams().pending, {})); }

void set_quiet(bool quiet) { streams().quiet = quiet; }
bool is_quiet() { return streams().quiet; }

void note(std::string_view message) {
  flush_out();
  if (!is_quiet()) write_error_stream(fmt::format("{}\n", message), false);
}

void complain(std::string_view message) {
  // The answers before a bad question stand, if they can still be written.
  const std::string pending = std::exchange(streams().pending, {});
  std::fwrite(pending.data(), 1, pending.size(), stdout);
  std::fflush(stdout);
  write_error_stream(fmt::format("rankwise: {}\n", message), false);
}

void show_passing(std::string_view line) { write_error_stream(line, true); }

}  // namespace rankwise::detail
