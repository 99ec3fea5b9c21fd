#pragma once

// Every file that users bring comes through here, however it was saved.

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "kernels/base/error.hpp"

namespace rankwise::detail {

struct Text {
  static constexpr std::size_t kMostBytes = std::size_t{1} << 30;

  // `-` is standard input. Bytes that are not UTF-8 or UTF-16 are taken as Windows-1252, which
  // includes Latin-1.
  static Text read(const std::string& path);
  static Text from_bytes(std::string name, std::string bytes);

  // Lines count from 1; 0 blames the whole file.
  template <class... Args>
  [[noreturn]] void refuse_at(std::size_t line, fmt::format_string<Args...> message,
                              Args&&... args) const {
    refuse("{}: {}", place(line), fmt::format(message, std::forward<Args>(args)...));
  }
  std::string place(std::size_t line) const;
  std::string joined() const;
  // The line for standard error: `read NAME as FORMAT: CONTENTS; REMARK; REMARK`.
  std::string summary(std::string_view format, std::string_view contents,
                      const std::vector<std::string>& remarks = {}) const;

  std::string name;
  std::vector<std::string> lines;  // in UTF-8, without their ends
};

// `1 vertex` or `2 vertices`.
std::string amount(std::size_t count, std::string_view one, std::string_view many);
std::string title_remark(std::size_t line);
[[noreturn]] void refuse_abridged(const Text& text, std::size_t line);

void refuse_archives(const Text& text, std::string_view first_line);

std::string lower_case(std::string_view text);
// Lower case, without what is neither letter nor digit.
std::string simplified(std::string_view name);
// The words have a space between.
bool is_among(std::string_view word, std::string_view words);

}  // namespace rankwise::detail
