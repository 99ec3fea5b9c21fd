#pragma once

// A user's lines, numbered from 1, in blocks of some kilobytes.

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/file/disk.hpp"

namespace rankwise::detail {

// Text that can be read once.
struct LineInput {
  std::string name;  // for messages
  // Overwrites the text with whole lines; only the input's last may lack its LF. It gives none
  // after a short wait, so that a run can stop. False at the end, and ever after.
  std::function<bool(std::string&)> read;
  // Of a regular file that holds just those bytes.
  std::optional<std::string> path = {};
};

struct LineBlock {
  std::uint64_t first = 1;
  std::uint64_t end = 1;  // the number after its last line's
  std::string text = {};

  // Replaces it by the input's next block. `next_line` moves on to its end.
  bool read(const LineInput& input, std::uint64_t& next_line);
};

// Removes the first line from the text, and returns it without blanks or byte-order mark.
std::string_view take_line(std::string_view& text);

// Lines that can be read again, in any order and by many threads. Making it reads the whole input,
// and copies it to a temporary file unless it has a path.
class LineFile {
 public:
  explicit LineFile(const LineInput& input);

  // The number after the last line's.
  std::uint64_t end() const { return marks_.back().line; }
  const std::string& hash() const { return hash_; }
  LineBlock block_of(std::uint64_t line) const;
  // It must not outlive this.
  LineInput replay(std::uint64_t first_line = 1) const;

 private:
  struct Mark {
    std::uint64_t line;
    std::uint64_t offset;
  };

  std::string name_;
  Descriptor file_;
  std::vector<Mark> marks_;  // where each block starts, and the last ends
  std::string hash_;
};

}  // namespace rankwise::detail
