#include "drivers/input/printout.hpp"

#include <algorithm>

#include "drivers/input/numerals.hpp"
#include "drivers/input/table.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

using LineWords = std::vector<std::string_view>;

// R's `[1,]`, `[,1]` or `[1]`.
bool is_r_index(std::string_view word, std::string_view before, std::string_view after) {
  const std::size_t marks = before.size() + after.size();
  return word.size() > marks && word.starts_with(before) && word.ends_with(after) &&
         is_integer(word.substr(before.size(), word.size() - marks));
}

void refuse_if_incomplete(const Text& text, std::size_t number, std::string_view line) {
  if (line.find("...") != line.npos || line.starts_with("[ reached ")) {
    const LineWords words = words_in(line);
    const auto is_filler = [](auto word) {
      return word == "..." || word == ".." || is_numeral(word);
    };
    if (line.starts_with("[ reached ") ||
        (words.size() > 1 && std::ranges::all_of(words, is_filler))) {
      refuse_abridged(text, number);
    }
  }
  const std::string_view first = line.substr(0, line.find(' '));
  if ((is_r_index(first, "[,", "]") && first != "[,1]") ||
      (line.starts_with("Columns 1 ") && line.find(" through ") != line.npos)) {
    text.refuse_at(number, "this matrix was folded to fit a screen; save it as CSV instead");
  }
  if (line.starts_with("1.0e") && line.ends_with(" *")) {
    text.refuse_at(number, "MATLAB has scaled and rounded this matrix; save it with writematrix");
  }
}

// Between the sides of SymPy's tall brackets, or the bars of Markdown and Macaulay2.
std::string_view between_sides(std::string_view line, bool has_rule) {
  for (const std::string_view sides : {"⎡⎤", "⎢⎥", "⎣⎦"}) {
    const std::size_t half = sides.size() / 2;
    if (line.starts_with(sides.substr(0, half)) && line.ends_with(sides.substr(half)))
      return trim(line.substr(half, line.size() - 2 * half));
  }
  if (line.size() < 2 || !line.starts_with('|') || !line.ends_with('|')) return line;
  if (!has_rule && !line.starts_with("| ")) return line;
  const bool has_one_cell = line.find('|', 1) == line.size() - 1;
  return line.substr(1, line.size() - (has_one_cell ? 2 : 1));
}

// R and pandas number the rows in a column without a name, and align each name with the right edge
// of its column. Tabs make the empty corner a cell, as it is in their CSV files.
void mark_row_numbers(std::vector<std::string>& lines) {
  const auto top = std::ranges::find_if(lines, has_content);
  if (top == lines.end() || !top->starts_with(' ')) return;
  const LineWords header = words_in(*top);
  const auto end_of = [](std::string_view word, const std::string& line) {
    return std::to_address(word.end()) - line.data();
  };
  std::size_t rows = 0;
  for (auto line = top + 1; line != lines.end(); ++line) {
    if (!has_content(*line)) continue;
    const LineWords words = words_in(*line);
    if (words.size() != header.size() + 1 || !is_integer(line->substr(0, 1)) ||
        !is_integer(words[0]) || end_of(words.back(), *line) != end_of(header.back(), *top)) {
      return;
    }
    ++rows;
  }
  const bool may_be_sizes = header.size() <= 2 && is_integer(header[0]) && header[0] != "0";
  if (rows == 0 || may_be_sizes) return;
  for (auto line = top; line != lines.end(); ++line) {
    if (!has_content(*line)) continue;
    const LineWords words = words_in(*line);
    *line = (line == top ? "\t" : "") + join({words.begin(), words.end()}, "\t");
  }
}

}  // namespace

bool is_rule(std::string_view line) {
  // `-- -+` is two vectors of signs.
  if (line.find_first_not_of("+- \t") == line.npos && line.find('+') != line.npos &&
      (words_in(line).size() > 1 || line.size() < 5)) {
    return false;
  }
  return line.find_first_not_of("|+-=: \t") == line.npos &&
         (line.find("--") != line.npos || line.find("==") != line.npos ||
          line.find(":-") != line.npos || line.find("|-|") != line.npos);
}

std::optional<Text> unframed(const Text& text) {
  const bool has_rule = std::ranges::any_of(text.lines, is_rule);
  const bool only_ended =
      std::ranges::any_of(text.lines, [](auto& line) { return trim(line).ends_with(';'); }) &&
      std::ranges::all_of(text.lines, [](std::string_view line) {
        return !has_content(line) || line.find(';') >= trim(line).size() - 1;
      });
  std::optional<Text> plain;
  std::size_t vector_line = 0;  // R goes on with a long vector in the next line
  for (std::size_t i = 0; i < text.lines.size(); ++i) {
    const std::string_view whole = trim(text.lines[i]);
    if (has_content(whole)) refuse_if_incomplete(text, i + 1, whole);
    const std::string_view word = whole.substr(0, whole.find(' '));
    const bool is_vector = (word == "[1]" || vector_line != 0) && is_r_index(word, "[", "]") &&
                           is_numeral(whole.substr(whole.rfind(' ') + 1));
    std::string_view line = between_sides(whole, has_rule);
    if (word == "[,1]" || is_rule(whole) ||
        (whole.starts_with('[') && whole.ends_with(" columns]"))) {
      line = {};
    } else if (is_r_index(word, "[", ",]") || is_vector) {
      line = whole.substr(word.size());
    } else if (only_ended && line.ends_with(';')) {
      line.remove_suffix(1);
    }
    if (line.size() == whole.size()) continue;
    if (!plain) plain = text;
    if (is_vector && vector_line == 0) vector_line = i + 1;
    plain->lines[i].clear();
    plain->lines[is_vector ? vector_line - 1 : i] += line;
  }
  if (const auto top = std::ranges::find_if(text.lines, has_content);
      !plain && top != text.lines.end() && top->starts_with(' ')) {
    plain = text;
  }
  if (plain) mark_row_numbers(plain->lines);
  return plain;
}

}  // namespace rankwise::detail
