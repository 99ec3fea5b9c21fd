#include "kernels/tiles/spelling.hpp"

#include <algorithm>
#include <limits>

#include "kernels/base/big.hpp"
#include "kernels/base/decimal.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

constexpr std::string_view kPunctuation = " \t,;[](){}";

Object read_numbers(std::string_view text) {
  Object numbers;
  for (std::size_t start = text.find_first_not_of(kPunctuation); start != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(kPunctuation, start);
    numbers.push_back(static_cast<Symbol>(parse_integer(
        text.substr(start, end - start), "each number", 0, std::numeric_limits<Symbol>::max())));
    start = text.find_first_not_of(kPunctuation, end);
  }
  return numbers;
}

}  // namespace

void Spelling::write(ObjectView numbers, std::string& text) const {
  if (glyphs.empty()) {
    kDecimals.append(numbers, text);
    return;
  }
  append_written(text, numbers.size(), [numbers, table = glyphs](char* out) {
    return std::ranges::transform(numbers, out, [table](Symbol number) { return table[number]; })
        .out;
  });
}

Object Spelling::read(std::string_view text) const {
  if (glyphs.empty()) return read_numbers(text);
  Object numbers;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (const std::size_t number = glyphs.find(text[at]); number != std::string_view::npos) {
      numbers.push_back(static_cast<Symbol>(number));
    } else if (std::string_view(" \t,[]").find(text[at]) == std::string_view::npos) {
      refuse("character {} is not one of {}", at + 1, quote(glyphs));
    }
  }
  return numbers;
}

}  // namespace rankwise::detail
