#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "drivers/input/gzip.hpp"

namespace rankwise::detail {

void append_utf8(char32_t point, std::string& text);

// Lines of text as people save them: UTF-8 or UTF-16, with or without a byte-order mark, ending in
// LF, CRLF or CR, and perhaps packed by gzip. It reads no further than it must, so it can hold a
// dialogue through a pipe.
class LineReader {
 public:
  static constexpr std::size_t kLongestLine = std::size_t{1} << 30;

  // `before_waiting` runs before each read that may block.
  explicit LineReader(
      int descriptor, std::function<void()> before_waiting = [] {})
      : descriptor_(descriptor), before_waiting_(std::move(before_waiting)) {}

  explicit LineReader(std::string bytes) : buffer_(std::move(bytes)) {}

  // In UTF-8, without its end.
  std::optional<std::string> next();
  // In place of next(): overwrites the text with the whole lines that have come, with their ends,
  // which are LF or CRLF. It gives none after a short wait. False at the end of the input.
  bool next_lines(std::string& text);
  bool is_packed() const { return gzip_.has_value(); }
  // Whether next_lines() gives the input's own bytes, once unpacked. It waits for the first of
  // them.
  bool is_verbatim();
  std::size_t line_number() const { return line_number_; }

 private:
  enum class Encoding : std::uint8_t { unknown, bytes, utf16_little, utf16_big };

  bool arrives_soon() const;
  bool read_into(std::string& bytes);
  bool has_bytes(std::size_t count);
  void detect_encoding();
  std::optional<char32_t> next_unit();

  int descriptor_ = -1;
  std::function<void()> before_waiting_;
  std::optional<Gunzip> gzip_;
  std::string buffer_;
  std::size_t used_ = 0;
  Encoding encoding_ = Encoding::unknown;
  bool after_return_ = false;
  std::optional<bool> is_verbatim_;
  std::size_t line_number_ = 0;
};

}  // namespace rankwise::detail
