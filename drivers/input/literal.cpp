#include "drivers/input/literal.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>

#include "drivers/input/line_reader.hpp"
#include "drivers/input/numerals.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

constexpr std::size_t kDeepestCall = 8;

bool is_in_identifier(unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '.'; }

// Of the quote that closes the string at `start`, on the same line; else `start` itself.
std::size_t end_of_string(std::string_view text, std::size_t start) {
  const char mark = text[start];
  if (mark != '"' && mark != '\'') return start;
  // The marks in `x'` and `O'Hare` open nothing, but that of Python's `u'x'` does.
  const auto follows_word = [&](std::size_t at) {
    return at > 0 && (is_in_identifier(text[at - 1]) || (text[at - 1] & 0x80) != 0 ||
                      std::string_view("\\')]").find(text[at - 1]) != std::string_view::npos);
  };
  if (follows_word(start) && (text[start - 1] != 'u' || follows_word(start - 1))) return start;
  for (std::size_t at = start + 1; at < text.size() && text[at] != '\n'; ++at) {
    if (text[at] == mark) return at;
    if (text[at] == '\\') ++at;
  }
  return start;
}

// Of the first place outside quotes and brackets for which `is_it` holds.
template <class Test>
std::size_t find_place(std::string_view text, Test is_it) {
  std::size_t depth = 0;
  for (std::size_t at = 0; at < text.size(); at = end_of_string(text, at) + 1) {
    const char c = text[at];
    if (depth == 0 && is_it(at)) return at;
    if (c == '(' || c == '[' || c == '{') ++depth;
    if (depth > 0 && (c == ')' || c == ']' || c == '}')) --depth;
  }
  return std::string_view::npos;
}

std::string without_escapes(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char next = text[at] == '\\' && at + 1 < text.size() ? text[at + 1] : '\0';
    const std::size_t simple = std::string_view("\\'\"/tn").find(next);
    const std::size_t digits = next == 'x' ? 2 : next == 'u' ? 4 : 0;
    unsigned point = 0;
    const char* const first = std::to_address(text.begin()) + std::min(at + 2, text.size());
    if (digits > 0 && at + 2 + digits <= text.size() &&
        std::from_chars(first, first + digits, point, 16).ptr == first + digits && point >= ' ' &&
        (point & 0xF800) != 0xD800) {
      append_utf8(point, plain);
      at += 1 + digits;
    } else if (simple != std::string_view::npos) {
      plain += "\\'\"/\t\n"[simple];
      ++at;
    } else {
      plain += text[at];
    }
  }
  return plain;
}

}  // namespace

std::size_t find_outside(std::string_view text, std::string_view marks) {
  return find_place(text, [&](std::size_t at) { return marks.find(text[at]) != marks.npos; });
}

std::vector<std::string_view> pieces_of(std::string_view text, std::string_view marks) {
  std::vector<std::string_view> pieces;
  while (!text.empty()) {
    const std::string_view piece = text.substr(0, find_outside(text, marks));
    if (!trim_cell(piece).empty()) pieces.push_back(trim_cell(piece));
    text.remove_prefix(std::min(piece.size() + 1, text.size()));
  }
  return pieces;
}

Literal::Literal(std::string_view text) : text_(trim_cell(text)), open_(text_.size()) {
  std::size_t open = std::ranges::find_if_not(text_, is_in_identifier) - text_.begin();
  // Macaulay2 writes `poset {...}`.
  if (open > 0 && text_.substr(open).starts_with(" {")) ++open;
  if (open + 1 >= text_.size() || std::string_view("([{").find(text_[open]) == text_.npos) return;
  if (open + 1 + find_outside(text_.substr(open + 1), ")]}") == text_.size() - 1) open_ = open;
}

std::string Literal::callee() const {
  const std::string_view name = bracket() == '\0' ? "" : text_.substr(0, open_);
  return simplified(name.substr(name.rfind('.') + 1));
}

std::string_view Literal::inside() const {
  return bracket() == '\0' ? "" : text_.substr(open_ + 1, text_.size() - open_ - 2);
}

bool Literal::is_dictionary() const {
  return open_ == 0 && bracket() == '{' && find_outside(inside(), ":") != text_.npos;
}

bool Literal::is_list() const {
  return bracket() != '\0' && !is_dictionary() &&
         (open_ == 0 || is_among(callee(), "c rbind") || text_ == "set()");
}

std::vector<Literal> Literal::items() const {
  const bool by_blanks = open_ == 0 && find_outside(inside(), ",:=>\\") == text_.npos;
  std::vector<Literal> items;
  for (const std::string_view piece : pieces_of(inside(), by_blanks ? " \t\n;" : ",;")) {
    items.emplace_back(piece);
  }
  return items;
}

std::optional<Literal::Pair> Literal::split_at(
    std::initializer_list<std::string_view> marks) const {
  std::size_t length = 0;
  const std::size_t place = find_place(text_, [&](std::size_t at) {
    return std::ranges::any_of(marks, [&](std::string_view mark) {
      length = mark.size();
      return text_.substr(at).starts_with(mark);
    });
  });
  if (place == text_.npos) return std::nullopt;
  return Pair(Literal(text_.substr(0, place)), Literal(text_.substr(place + length)));
}

std::string Literal::value() const {
  std::string_view text = text_;
  if (bracket() == '(' && open_ > 0) {
    const std::vector<Literal> parts = items();
    if (parts.size() == 2 && is_among(callee(), "fraction rational mpq")) {
      return fmt::format("{}/{}", parts[0].text(), parts[1].text());
    }
    if (parts.size() == 1 && (text.starts_with("np.") || callee() == "decimal"))
      text = parts[0].text();
  }
  const std::size_t start = text.starts_with("u'") ? 1 : 0;
  if (text.size() > start + 1 && end_of_string(text, start) == text.size() - 1) {
    return without_escapes(text.substr(start + 1, text.size() - start - 2));
  }
  // R marks its integers.
  if (text.ends_with('L') && is_integer(text.substr(0, text.size() - 1))) text.remove_suffix(1);
  return std::string(text);
}

Call::Call(Literal whole) {
  std::vector<Literal> waiting = {whole};
  for (std::size_t next = 0; next < waiting.size(); ++next) {
    const Literal literal = waiting[next];
    const auto option = next == 0 ? std::nullopt : literal.split_at({"=>", "=", "->"});
    if (option && option->first.value() != "data") {
      options.insert_or_assign(simplified(option->first.text()), option->second);
    } else if (option) {
      waiting.push_back(option->second);
    } else if (literal.callee().empty() || literal.is_list() || callees.size() == kDeepestCall) {
      operands.push_back(literal);
    } else {
      callees.push_back(literal.callee());
      // In Macaulay2's `poset {...}`, the braces are the list.
      const std::vector<Literal> arguments =
          literal.bracket() == '{'
              ? std::vector{Literal(literal.text().substr(literal.text().find('{')))}
              : literal.items();
      waiting.insert(waiting.end(), arguments.begin(), arguments.end());
    }
  }
}

bool Call::calls(std::string_view functions) const {
  return std::ranges::any_of(callees, [&](auto& name) { return is_among(name, functions); });
}

std::optional<Literal> Call::option(std::string_view names) const {
  for (const auto& [name, value] : options) {
    if (is_among(name, names)) return value;
  }
  return std::nullopt;
}

bool Call::is_set(std::string_view names) const {
  const std::optional<Literal> value = option(names);
  return value && is_among(lower_case(value->text()), "true t");
}

}  // namespace rankwise::detail
