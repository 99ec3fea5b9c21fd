#include "engine/expression/scanner.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::expression {
namespace {

// Bytes shown on each side of a caret.
constexpr std::size_t kContext = 60;

constexpr std::array<std::string_view, 9> kPairs = {
    "..", "==", "!=", "<=", ">=", "&&", "||", "**", "//"};

// For habits from other languages.
constexpr std::array<std::pair<std::string_view, std::string_view>, 7> kMends = {{
    {"=", "write == to compare"},
    {"&", "write 'and' or &&"},
    {"|", "write 'or' or ||"},
    {"^", "write ** for a power"},
    {"//", "write /, which rounds down"},
    {"not", "put 'not' and its condition in parentheses"},
    {"!", "put ! and its condition in parentheses"},
}};

bool is_digit(char c) { return '0' <= c && c <= '9'; }
bool is_in_word(char c) {
  return is_digit(c) || c == '_' || ('a' <= c && c <= 'z') || ('A' <= c && c <= 'Z');
}
bool continues_character(char c) { return (c & 0xC0) == 0x80; }
bool is_control(char c) { return static_cast<unsigned char>(c) < ' ' || c == '\x7f'; }

// As in 0.5, .5, 2. and 1e-9. It is 0 if the text starts with no such number; 1..n starts with
// none.
std::size_t length_of_real(std::string_view text) {
  const auto after_digits = [&](std::size_t at) {
    return std::min(text.find_first_not_of("0123456789", at), text.size());
  };
  const std::size_t whole = after_digits(0);
  std::size_t end = whole;
  if (text.substr(end).starts_with('.') && !text.substr(end).starts_with(".."))
    end = after_digits(end + 1);
  if (whole == 0 && end < 2) return 0;
  if (end + 1 < text.size() && (text[end] == 'e' || text[end] == 'E')) {
    const std::size_t exponent = end + (text[end + 1] == '-' || text[end + 1] == '+' ? 2 : 1);
    if (after_digits(exponent) > exponent) end = after_digits(exponent);
  }
  return end > whole ? end : 0;
}

std::size_t characters(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, continues_character));
}

}  // namespace

void Scanner::scan_from(std::size_t position) {
  start_ = std::min(text_.find_first_not_of(" \t\r\n", position), text_.size());
  const std::string_view rest = text_.substr(start_);
  if (rest.empty() || std::ranges::count(kPairs, rest.substr(0, 2)) != 0) {
    token_ = rest.substr(0, 2);
    return;
  }
  token_ = rest.substr(0, length_of_real(rest));
  if (!token_.empty()) return;
  const auto continues = is_in_word(rest.front()) ? is_in_word : continues_character;
  token_ = {rest.begin(), std::find_if_not(rest.begin() + 1, rest.end(), continues)};
}

bool Scanner::at_number() const { return !token_.empty() && std::ranges::all_of(token_, is_digit); }

bool Scanner::at_real() const { return length_of_real(token_) > 0; }

bool Scanner::at_word() const {
  return !token_.empty() && is_in_word(token_.front()) && !is_digit(token_.front());
}

std::string_view Scanner::take() {
  const std::string_view taken = token_;
  taken_end_ = start_ + token_.size();
  scan_from(taken_end_);
  return taken;
}

bool Scanner::accept(std::string_view token) {
  if (token_ != token) return false;
  take();
  return true;
}

void Scanner::expect(std::string_view token) {
  if (!accept(token)) refuse_token(quote(token));
}

bool Scanner::find_loop() {
  bool after_operand = false;
  for (std::size_t open = 0; !token_.empty(); take()) {
    const bool closes = token_ == ")" || token_ == "]";
    if (open == 0 && (closes || token_ == ",")) return false;
    if (open == 0 && after_operand && token_ == "for") return true;
    if (token_ == "(" || token_ == "[") ++open;
    if (closes) --open;
    after_operand =
        closes || at_real() ||
        (is_in_word(token_.front()) && token_ != "and" && token_ != "or" && token_ != "not");
  }
  return false;
}

std::string_view Scanner::take_literal() {
  const std::size_t first = start_;
  for (std::size_t open = 0; !token_.empty() && (open > 0 || token_ != ")"); take()) {
    if (token_ == "(") ++open;
    if (token_ == ")") --open;
  }
  return trim(text_.substr(first, start_ - first));
}

void Scanner::refuse_at(std::size_t position, std::string_view problem) const {
  std::size_t from = position - std::min(position, kContext);
  std::size_t to = std::min(text_.size(), position + kContext);
  while (from < position && continues_character(text_[from])) ++from;
  while (to > position && to < text_.size() && continues_character(text_[to])) --to;

  const std::string_view cut = from > 0 ? "..." : "";
  std::string shown(text_.substr(from, to - from));
  std::ranges::replace_if(shown, is_control, ' ');
  const std::string indent(cut.size() + characters(text_.substr(from, position - from)), ' ');
  refuse("column {} of the expression: {}\n  {}{}{}\n  {}^",
         characters(text_.substr(0, position)) + 1, problem, cut, shown,
         to < text_.size() ? "..." : "", indent);
}

void Scanner::refuse_token(std::string_view expected) const {
  std::string problem = fmt::format("expected {}, but found {}", expected,
                                    token_.empty() ? "the end" : quote(token_));
  for (const auto& [token, mend] : kMends) {
    if (token == token_) problem += fmt::format("; {}", mend);
  }
  refuse_at(start_, problem);
}

}  // namespace rankwise::detail::expression
