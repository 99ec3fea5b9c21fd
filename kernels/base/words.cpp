#include "kernels/base/words.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>

#include "kernels/base/error.hpp"

namespace rankwise::detail {
namespace {

constexpr std::size_t kLongestQuote = 120;

bool same_letter(char a, char b) {
  return std::tolower(static_cast<unsigned char>(a)) == std::tolower(static_cast<unsigned char>(b));
}

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      const std::size_t replaced = diagonal + (same_letter(letter, to[j - 1]) ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string quote(std::string_view text) {
  std::size_t shown = std::min(text.size(), kLongestQuote);
  const auto inside_character = [&](std::size_t at) { return (text[at] & 0xC0) == 0x80; };
  while (shown > 0 && shown < text.size() && inside_character(shown)) --shown;

  std::string quoted = "'";
  for (const char letter : text.substr(0, shown)) {
    const auto byte = static_cast<unsigned char>(letter);
    quoted += std::iscntrl(byte) != 0 ? fmt::format("\\x{:02x}", byte) : std::string(1, letter);
  }
  return quoted + (shown < text.size() ? "...'" : "'");
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r\n";
  const std::size_t first = text.find_first_not_of(kBlanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(kBlanks) + 1 - first);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  for (std::size_t end = text.find(separator); end != std::string_view::npos;
       end = text.find(separator)) {
    pieces.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  pieces.push_back(text);
  return pieces;
}

std::string join(const std::vector<std::string>& words, std::string_view separator) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) text += separator;
    text += words[i];
  }
  return text;
}

std::string unknown_name(std::string_view kind, std::string_view name,
                         const std::vector<std::string>& valid) {
  const std::string problem = fmt::format("unknown {} {}", kind, quote(name));
  if (valid.empty()) return problem + "; there are none here";
  const std::string_view typed = name.substr(0, kLongestQuote);
  const auto nearest = std::ranges::min_element(valid, {}, [&](const std::string& candidate) {
    // An abbreviation is nearer than its edit distance says.
    return typed.size() > 2 && candidate.starts_with(typed) ? 1 : edit_distance(typed, candidate);
  });
  return fmt::format("{}; did you mean '{}'? The choices are: {}", problem, *nearest,
                     join(valid, ", "));
}

void refuse_name(std::string_view kind, std::string_view name,
                 const std::vector<std::string>& valid) {
  refuse("{}", unknown_name(kind, name, valid));
}

}  // namespace rankwise::detail
