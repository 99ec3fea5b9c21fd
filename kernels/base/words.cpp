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

// Swapping two neighbours is one edit.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  std::vector<std::size_t> two_above = row;
  for (std::size_t i = 1; i <= from.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      const std::size_t replaced = above[j - 1] + (same_letter(from[i - 1], to[j - 1]) ? 0 : 1);
      row[j] = std::min({replaced, above[j] + 1, row[j - 1] + 1});
      if (i > 1 && j > 1 && same_letter(from[i - 1], to[j - 2]) &&
          same_letter(from[i - 2], to[j - 1]))
        row[j] = std::min(row[j], two_above[j - 2] + 1);
    }
  }
  return row.back();
}

// An abbreviation, or a name with more after it, is nearer than its edit distance says.
std::size_t remoteness(std::string_view typed, std::string_view name) {
  const bool is_part = (typed.size() > 2 && name.starts_with(typed)) ||
                       (typed.size() > 3 && name.ends_with(typed)) ||
                       (name.size() > 4 && typed.starts_with(name));
  return is_part ? 1 : edit_distance(typed, name);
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
  const auto nearest = std::ranges::min_element(
      valid, {}, [&](const std::string& candidate) { return remoteness(typed, candidate); });
  // A name is close if at most about a third of its letters are wrong; an option's dashes are no
  // letters.
  const std::size_t letters = typed.size() - std::min(typed.find_first_not_of('-'), typed.size());
  const std::string choices = join(valid, ", ");
  if (remoteness(typed, *nearest) > (letters + 1) / 3)
    return fmt::format("{}; the choices are: {}", problem, choices);
  return fmt::format("{}; did you mean '{}'? The choices are: {}", problem, *nearest, choices);
}

void refuse_name(std::string_view kind, std::string_view name,
                 const std::vector<std::string>& valid) {
  refuse("{}", unknown_name(kind, name, valid));
}

}  // namespace rankwise::detail
