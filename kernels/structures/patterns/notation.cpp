#include <algorithm>
#include <optional>
#include <string>

#include "kernels/base/big.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/structures/patterns/word_pattern.hpp"

namespace rankwise::detail::patterns {
namespace {

using Pieces = std::vector<std::string_view>;

// At the commas outside brackets.
Pieces pieces_of(std::string_view text) {
  Pieces pieces;
  std::size_t start = 0;
  for (std::ptrdiff_t at = 0, open = 0; at < std::ssize(text); ++at) {
    if (text[at] == '(' || text[at] == '[') ++open;
    if (text[at] == ')' || text[at] == ']') --open;
    if (text[at] != ',' || open > 0) continue;
    pieces.push_back(trim(text.substr(start, at - start)));
    start = at + 1;
  }
  pieces.push_back(trim(text.substr(start)));
  return pieces;
}

// What stands between `opening` and the last character, which must be `closing`.
std::optional<Pieces> inside(std::string_view text, std::string_view opening, char closing) {
  if (!text.starts_with(opening) || !text.ends_with(closing)) return std::nullopt;
  return pieces_of(text.substr(opening.size(), text.size() - opening.size() - 1));
}

WordPattern of_numbers(const Pieces& numbers) {
  if (numbers.empty() || numbers.front().empty()) refuse("it is empty");
  if (numbers.size() > WordPattern::kLongest)
    refuse("a pattern is limited to size {}", WordPattern::kLongest);
  WordPattern pattern{.entries = {}, .touches_next = std::vector<bool>(numbers.size())};
  for (const std::string_view number : numbers) {
    pattern.entries.push_back(
        static_cast<Symbol>(parse_integer(number, "each entry", 1, std::ssize(numbers))));
  }
  for (Symbol value = std::ranges::max(pattern.entries); value > 0; --value) {
    if (std::ranges::count(pattern.entries, value) == 0) refuse("it lacks the entry {}", value);
  }
  return pattern;
}

WordPattern plain_pattern(std::string_view text) {
  if (const auto numbers = inside(text, "[", ']')) return of_numbers(*numbers);
  const Pieces blocks = split(text, '-');
  Pieces digits;
  std::vector<bool> touches_next;
  for (std::string_view block : blocks) {
    block = trim(block);
    if (block.empty()) refuse("it has an empty part");
    for (std::size_t i = 0; i < block.size(); ++i) {
      digits.push_back(block.substr(i, 1));
      touches_next.push_back(blocks.size() > 1 && i + 1 < block.size());
    }
  }
  WordPattern pattern = of_numbers(digits);
  pattern.touches_next = touches_next;
  return pattern;
}

void shade(const Pieces& cells, bool may_be_listed, WordPattern& pattern) {
  for (const std::string_view text : cells) {
    if (const auto list = may_be_listed ? inside(text, "[", ']') : std::nullopt) {
      if (!list->front().empty()) shade(*list, false, pattern);
      continue;
    }
    const std::optional<Pieces> cell = inside(text, "(", ')');
    if (!cell || cell->size() != 2) refuse("a shaded cell is (column, row), not {}", quote(text));
    const auto index = [&](std::string_view number) {
      return static_cast<std::size_t>(
          parse_integer(number, "a cell's column or row", 0, std::ssize(pattern.entries)));
    };
    pattern.shaded.push_back({.column = index(cell->front()), .row = index(cell->back())});
  }
}

WordPattern one_pattern(std::string_view text) {
  if (const auto parts = inside(text, "consecutive(", ')')) {
    WordPattern pattern = parts->size() == 1 ? plain_pattern(parts->front()) : of_numbers(*parts);
    pattern.touches_next.assign(pattern.entries.size(), true);
    return pattern;
  }
  if (const auto parts = inside(text, "mesh(", ')')) {
    WordPattern pattern = plain_pattern(parts->front());
    if (pattern.has_ties()) refuse("a mesh pattern's entries must differ");
    shade({parts->begin() + 1, parts->end()}, true, pattern);
    return pattern;
  }
  return plain_pattern(text);
}

bool is_one_permutation(const Pieces& pieces) {
  for (std::size_t value = 1; value <= std::min(pieces.size(), WordPattern::kLongest + 1);
       ++value) {
    const auto is_value = [digits = std::to_string(value)](std::string_view piece) {
      return piece.substr(std::min(piece.size(), piece.find_first_not_of('0'))) == digits;
    };
    if (std::ranges::none_of(pieces, is_value)) return false;
  }
  return true;
}

}  // namespace

std::vector<WordPattern> read_patterns(std::string_view text) {
  const Pieces pieces = pieces_of(text);
  std::string_view reading = text;
  try {
    if (is_one_permutation(pieces)) return {of_numbers(pieces)};
    std::vector<WordPattern> all;
    for (const std::string_view piece : pieces) {
      // More likely a slip in one pattern than a set that nothing avoids.
      if (pieces.size() > 1 && piece.size() == 1) refuse("its numbers form no permutation");
      all.push_back(one_pattern(reading = piece));
    }
    return all;
  } catch (const Error& error) {
    refuse(
        "{} is not a pattern: {}. Write one as 1324, [1,3,2,4], 1-32, consecutive(132) or mesh(21, "
        "(0,0))",
        quote(reading), error.what());
  }
}

}  // namespace rankwise::detail::patterns
