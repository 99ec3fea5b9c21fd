#include "drivers/input/line_reader.hpp"

#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <utility>

#include "kernels/base/error.hpp"

namespace rankwise::detail {

void append_utf8(char32_t point, std::string& text) {
  const int more = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  text += static_cast<char>((more == 0 ? 0 : 0xFF80 >> more) | point >> 6 * more);
  for (int i = more - 1; i >= 0; --i) text += static_cast<char>(0x80 | (point >> 6 * i & 0x3F));
}

bool LineReader::read_into(std::string& bytes) {
  constexpr std::size_t kReadBytes = std::size_t{1} << 16;
  if (descriptor_ < 0) return false;
  before_waiting_();
  const std::size_t kept = bytes.size();
  bytes.resize(kept + kReadBytes);
  const ssize_t got = read(descriptor_, bytes.data() + kept, kReadBytes);
  if (got < 0 && errno != EINTR) refuse("cannot read the input: {}", std::strerror(errno));
  bytes.resize(kept + std::max<ssize_t>(got, 0));
  return got != 0;
}

bool LineReader::has_bytes(std::size_t count) {
  while (buffer_.size() - used_ < count) {
    buffer_.erase(0, std::exchange(used_, 0));
    if (gzip_ && gzip_->unpack(buffer_)) continue;
    if (read_into(gzip_ ? gzip_->packed : buffer_)) continue;
    if (gzip_) gzip_->finish();
    return false;
  }
  return true;
}

void LineReader::detect_encoding() {
  encoding_ = Encoding::bytes;
  // A lone newline is a whole question, so do not wait for more.
  if (!has_bytes(1) || buffer_ == "\n" || !has_bytes(2)) return;
  if (buffer_.starts_with(Gunzip::kMagic)) {
    gzip_.emplace().packed = std::exchange(buffer_, {});
    if (!has_bytes(2)) return;
  }
  if (buffer_.starts_with("\xEF\xBB") && has_bytes(3) && buffer_[2] == '\xBF') used_ = 3;
  if (buffer_.starts_with("\xFF\xFE") || buffer_.starts_with("\xFE\xFF")) used_ = 2;
  if (buffer_.starts_with("\xFF\xFE") || buffer_[1] == 0) encoding_ = Encoding::utf16_little;
  if (buffer_.starts_with("\xFE\xFF") || buffer_[0] == 0) encoding_ = Encoding::utf16_big;
}

std::optional<char32_t> LineReader::next_unit() {
  const auto byte = [this] { return char32_t{static_cast<unsigned char>(buffer_[used_++])}; };
  if (!has_bytes(1)) return std::nullopt;
  const char32_t first = byte();
  if (encoding_ == Encoding::bytes) return first;
  if (!has_bytes(1)) refuse("the input ends inside a UTF-16 character; is it cut short?");
  return encoding_ == Encoding::utf16_little ? first | byte() << 8 : first << 8 | byte();
}

std::optional<std::string> LineReader::next() {
  if (encoding_ == Encoding::unknown) detect_encoding();
  std::optional<char32_t> unit = next_unit();
  if (std::exchange(after_return_, false) && unit == U'\n') unit = next_unit();
  if (!unit) return std::nullopt;

  ++line_number_;
  std::string line;
  for (; unit && unit != U'\n' && unit != U'\r'; unit = next_unit()) {
    if (line.size() >= kLongestLine) {
      refuse("line {} is longer than the limit of {} bytes", line_number_, kLongestLine);
    }
    if (encoding_ == Encoding::bytes) {
      const std::size_t start = used_ - 1;
      while (used_ < buffer_.size() && buffer_[used_] != '\n' && buffer_[used_] != '\r') ++used_;
      line.append(buffer_, start, used_ - start);
    } else if ((*unit & 0xFC00) == 0xD800) {
      append_utf8(0x10000 + ((*unit & 0x3FF) << 10 | (next_unit().value_or(0) & 0x3FF)), line);
    } else {
      append_utf8(*unit, line);
    }
  }
  after_return_ = unit == U'\r';
  return line;
}

bool LineReader::arrives_soon() const {
  constexpr int kWaitMilliseconds = 100;
  pollfd wanted{.fd = descriptor_, .events = POLLIN, .revents = 0};
  return descriptor_ < 0 || (gzip_ && gzip_->has_more()) || poll(&wanted, 1, kWaitMilliseconds) > 0;
}

bool LineReader::is_verbatim() {
  if (is_verbatim_) return *is_verbatim_;
  detect_encoding();
  if (buffer_.empty()) descriptor_ = -1;
  const std::size_t first_end = buffer_.find_first_of("\r\n");
  const bool ends_in_returns = first_end != std::string::npos && buffer_[first_end] == '\r' &&
                               first_end + 1 < buffer_.size() && buffer_[first_end + 1] != '\n';
  const bool verbatim = encoding_ == Encoding::bytes && !ends_in_returns;
  if (verbatim) used_ = 0;
  is_verbatim_ = verbatim;
  return verbatim;
}

bool LineReader::next_lines(std::string& text) {
  text.clear();
  if (used_ == buffer_.size() && !arrives_soon()) return true;
  if (!is_verbatim()) {
    constexpr std::size_t kEnoughBytes = std::size_t{1} << 15;
    do {
      const std::optional<std::string> line = next();
      if (!line) return !text.empty();
      text.append(*line) += '\n';
    } while (used_ < buffer_.size() && text.size() < kEnoughBytes);
    return true;
  }
  for (std::size_t searched = 0;;) {
    const std::string_view waiting = std::string_view(buffer_).substr(used_);
    const std::size_t last_end = waiting.substr(searched).rfind('\n');
    if (last_end != std::string_view::npos) {
      text = waiting.substr(0, searched + last_end + 1);
      break;
    }
    searched = waiting.size();
    if (searched > kLongestLine)
      refuse("a line is longer than the limit of {} bytes", kLongestLine);
    if (!arrives_soon()) return true;
    if (!has_bytes(searched + 1)) {
      text = std::string_view(buffer_).substr(used_);
      descriptor_ = -1;  // a terminal would wait again
      break;
    }
  }
  used_ += text.size();
  return !text.empty();
}

}  // namespace rankwise::detail
