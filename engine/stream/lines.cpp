#include "engine/stream/lines.hpp"

#include <fcntl.h>
#include <sha256.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <system_error>

#include "engine/file/sha256.hpp"
#include "engine/run/signals.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

constexpr std::uint64_t kBytesBetweenMarks = 1 << 15;

[[noreturn]] void fail_to_copy(const LineInput& input, const std::system_error& error) {
  fail("cannot keep a temporary copy of {}: {}; point TMPDIR at a folder with room, or name a file",
       input.name, error.code().message());
}

// The copy has no name, and so goes with the process.
Descriptor open_or_make_copy(const LineInput& input) try {
  if (input.path) return {*input.path, O_RDONLY};
  std::string path = std::filesystem::temp_directory_path() / "rankwise-XXXXXX";
  const int made = mkstemp(path.data());
  if (made < 0) throw std::system_error(errno, std::generic_category());
  close(made);
  Descriptor copy(path, O_RDWR);
  unlink(path.c_str());
  return copy;
} catch (const std::system_error& error) {
  if (input.path) refuse("cannot read {}: {}", input.name, error.code().message());
  fail_to_copy(input, error);
}

}  // namespace

bool LineBlock::read(const LineInput& input, std::uint64_t& next_line) {
  if (!input.read(text)) return false;
  first = next_line;
  next_line += std::ranges::count(text, '\n') + (text.empty() || text.ends_with('\n') ? 0 : 1);
  end = next_line;
  return true;
}

std::string_view take_line(std::string_view& text) {
  std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  if (!line.empty() && line.front() > ' ' && line.front() <= '~' && line.back() > ' ') return line;
  // Joined files have a byte-order mark in the middle, and DOS ends a file with control-Z.
  while (line.starts_with("\uFEFF")) line.remove_prefix(3);
  return line == "\x1A" ? std::string_view() : trim(line);
}

LineFile::LineFile(const LineInput& input)
    : name_(input.name), file_(open_or_make_copy(input)), marks_{{1, 0}} {
  SHA2_CTX state;
  SHA256Init(&state);
  Mark reached = marks_.back();
  for (LineBlock block; block.read(input, reached.line);) {
    if (!stop_signal().empty())
      throw Error(ExitStatus::stopped, fmt::format("stopped by {} before it began", stop_signal()));
    SHA256Update(&state, reinterpret_cast<const std::uint8_t*>(block.text.data()),
                 block.text.size());
    try {
      if (!input.path) write_all(file_, block.text);
    } catch (const std::system_error& error) {
      fail_to_copy(input, error);
    }
    reached.offset += block.text.size();
    if (reached.offset - marks_.back().offset >= kBytesBetweenMarks) marks_.push_back(reached);
  }
  if (reached.line != end()) marks_.push_back(reached);
  std::array<char, kSha256Digits + 1> digits{};
  hash_ = SHA256End(&state, digits.data());
}

LineBlock LineFile::block_of(std::uint64_t line) const {
  const auto after = std::ranges::upper_bound(marks_, line, {}, &Mark::line);
  const Mark& start = after[-1];
  std::string text(after->offset - start.offset, '\0');
  for (std::size_t done = 0; done < text.size();) {
    const ssize_t got =
        pread(file_, &text[done], text.size() - done, static_cast<off_t>(start.offset + done));
    if (got < 0 && errno == EINTR) continue;
    if (got <= 0) fail("cannot read {} again; has it changed during the run?", name_);
    done += got;
  }
  const auto ends = static_cast<std::uint64_t>(std::ranges::count(text, '\n'));
  if (start.line + ends + (text.ends_with('\n') ? 0 : 1) != after->line)
    fail("{} has changed during the run", name_);
  return {.first = start.line, .end = after->line, .text = std::move(text)};
}

LineInput LineFile::replay(std::uint64_t first_line) const {
  return {.name = name_, .read = [this, line = first_line](std::string& text) mutable {
            text.clear();
            if (line >= end()) return false;
            const LineBlock block = block_of(line);
            std::string_view wanted = block.text;
            for (; line > block.first; --line) take_line(wanted);
            text = wanted;
            line = block.end;
            return true;
          }};
}

}  // namespace rankwise::detail
