#include "drivers/input/grammars/lexemes.hpp"

#include <algorithm>
#include <cctype>

#include "drivers/input/grammars/draft.hpp"
#include "drivers/input/numerals.hpp"
#include "drivers/input/table.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::grammar_files {
namespace {

bool is_alphanumeric(unsigned char c) { return std::isalnum(c) != 0; }

class LexemeScanner {
 public:
  LexemeScanner(const Text& text, Dialect dialect, bool has_actions)
      : text_(text),
        dialect_(dialect),
        has_actions_(has_actions),
        all_(text.joined()),
        rest_(all_) {}

  std::vector<Lexeme> scan() && {
    int sections = 0;
    while (true) {
      const char* const before = rest_.data();
      skip_comments();
      if (rest_.empty() || (rest_.starts_with("%%") && ++sections == 2)) return std::move(lexemes_);
      Lexeme lexeme{.kind = Lexeme::Kind::mark,
                    .text = {},
                    .line = line_,
                    .starts_line = lexemes_.empty() || lexemes_.back().line != line_,
                    .is_attached = rest_.data() == before};
      take_lexeme(lexeme);
      lexemes_.push_back(std::move(lexeme));
    }
  }

 private:
  std::string_view take(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    line_ += std::ranges::count(taken, '\n');
    rest_.remove_prefix(taken.size());
    return taken;
  }

  void take_through(std::string_view closer) {
    const std::size_t end = rest_.find(closer, 2);
    if (end == rest_.npos)
      text_.refuse_at(line_, "{} is never closed by {}", rest_.substr(0, 2), closer);
    take(end + closer.size());
  }

  void skip_comments() {
    while (!rest_.empty()) {
      if (const std::size_t length = blank_length(rest_)) {
        take(length);
      } else if (rest_.starts_with("/*") || rest_.starts_with("%{") ||
                 (rest_.starts_with("(*") && dialect_ == Dialect::other)) {
        take_through(rest_[0] == '/' ? "*/" : rest_[0] == '%' ? "%}" : "*)");
      } else if (rest_.starts_with("//") || rest_.starts_with("```") ||
                 (rest_.starts_with('#') && !rest_.starts_with("#x") &&
                  dialect_ != Dialect::antlr)) {
        take(rest_.find('\n'));
      } else if (rest_.starts_with("\\\n")) {
        take(2);
      } else {
        return;
      }
    }
  }

  // Braces nest, but not in the code's strings and comments.
  void take_action() {
    const std::size_t first_line = line_;
    for (std::size_t depth = 0; !rest_.empty();) {
      const char c = rest_[0];
      if (rest_.starts_with("/*")) {
        take_through("*/");
      } else if (rest_.starts_with("//")) {
        take(rest_.find('\n'));
      } else {
        take(c == '\\'               ? 2
             : c == '"' || c == '\'' ? std::max<std::size_t>(quoted_length(rest_, true), 1)
                                     : 1);
      }
      if (c == '{') ++depth;
      if (c == '}' && --depth == 0) return;
    }
    text_.refuse_at(first_line, "a brace is never closed");
  }

  std::size_t arrow_length(std::size_t at) const {
    const Token token = derivations::unquoted_token(rest_.substr(at, 3));
    return token.kind == Token::Kind::arrow ? token.text.size() : 0;
  }

  std::size_t name_length() const {
    std::size_t end = 0;
    for (; end < rest_.size(); ++end) {
      const char c = rest_[end];
      const bool is_inner = end > 0 && (c == '-' || c == '.') && end + 1 < rest_.size() &&
                            is_alphanumeric(rest_[end + 1]);
      const bool is_letter =
          (c & 0x80) != 0 && arrow_length(end) == 0 && blank_length(rest_.substr(end)) == 0;
      if (!is_alphanumeric(c) && c != '_' && !is_inner && !is_letter) break;
    }
    // Primes, unless they open a terminal.
    const std::size_t primed = std::min(rest_.find_first_not_of('\'', end), rest_.size());
    const bool has_primes = end > 0 && dialect_ == Dialect::other &&
                            rest_.substr(primed, 2).find('\'') == rest_.npos &&
                            (primed == rest_.size() || !is_alphanumeric(rest_[primed]));
    return has_primes ? primed : end;
  }

  // Of `[a-z]`, `[0.6]` or `/.../`; else 0.
  std::size_t pattern_length() const {
    constexpr std::size_t kLongestPattern = 500;
    const bool is_regex =
        rest_[0] == '/' && dialect_ == Dialect::other && rest_.substr(1, 1) != " ";
    const std::string_view inner =
        rest_.substr(rest_.starts_with("[^") || rest_.starts_with("[_") ? 2 : 1, 5);
    const bool is_range =
        inner.size() > 3 && is_alphanumeric(inner[0]) && inner[1] == '-' && inner[0] < inner[2] &&
        (std::islower(static_cast<unsigned char>(inner[3])) == 0 || inner.back() == '-');
    if (!is_regex && rest_[0] != '[') return 0;
    for (std::size_t at = 1; at < std::min(rest_.size(), kLongestPattern) && rest_[at] != '\n';
         ++at) {
      if (rest_[at] == '\\') {
        ++at;
      } else if (rest_[at] == (is_regex ? '/' : ']')) {
        const std::string_view number = rest_.substr(1, at - 1);
        return is_regex || is_range || dialect_ != Dialect::other ||
                       (is_numeral(number) && !is_integer(number))
                   ? at + 1
                   : 0;
      }
    }
    return 0;
  }

  std::size_t mark_length() const {
    if (const std::size_t length = arrow_length(0)) return length;
    const auto is_in_run = [&](char c) {
      return rest_[0] == '%' && rest_.substr(1, 1) != "%"
                 ? is_alphanumeric(c) || c == '-' || c == '_'
                 : std::string_view(":=<>!&%.-").find(c) != rest_.npos;
    };
    if (rest_.starts_with("+=") && dialect_ == Dialect::antlr) return 2;
    if (rest_[0] != '%' && !is_in_run(rest_[0])) return 1;
    std::size_t end = 1;
    while (end < rest_.size() && is_in_run(rest_[end]) && !(rest_[end] == '%' && rest_[0] != '%') &&
           !(rest_[end] == '<' && end + 1 < rest_.size() && is_alphanumeric(rest_[end + 1]))) {
      ++end;
    }
    return end;
  }

  // Of BNF's `<noun phrase>`, Yacc's `<type>` or ANTLR's `<assoc=right>`; else 0.
  std::size_t angled_length() const {
    constexpr std::size_t kLongestName = 200;
    if (rest_[0] != '<') return 0;
    const std::string_view start = rest_.substr(0, kLongestName);
    if (dialect_ != Dialect::other) return start.find('>') + 1;
    const std::string_view name =
        derivations::unquoted_token(start.substr(0, start.find_first_of(">\n") + 1)).text;
    return name.size() > 2 && name.ends_with('>') ? name.size() : 0;
  }

  void take_lexeme(Lexeme& lexeme) {
    using Kind = Lexeme::Kind;
    if (rest_[0] == '\'' || rest_[0] == '"') {
      // Only parser generators must escape a backslash.
      const bool is_backslash = dialect_ == Dialect::other &&
                                rest_.substr(1, 2) == std::string{'\\', rest_[0]} &&
                                rest_.substr(3, 1).find_first_not_of(" \n|,;)]}") == rest_.npos;
      const std::size_t length = quoted_length(rest_, !is_backslash);
      if (length == 0)
        text_.refuse_at(line_, "a quote is not closed; as terminals, quotes are \"'\" and '\"'");
      lexeme.kind = Kind::quoted;
      lexeme.text = unescaped(take(length).substr(1, length - 2));
    } else if (rest_.starts_with("…")) {
      take(std::string_view("…").size());
      lexeme.text = "...";
    } else if (rest_.starts_with("#x") && dialect_ == Dialect::other) {
      // The W3C's code of one character.
      lexeme.kind = Kind::quoted;
      lexeme.text = take(rest_.find_first_not_of("0123456789abcdefABCDEF", 2));
    } else if (rest_[0] == '{' && has_actions_) {
      lexeme.kind = Kind::action;
      take_action();
    } else if (const std::size_t pattern = pattern_length()) {
      lexeme.kind = Kind::pattern;
      lexeme.text = take(pattern);
    } else if (const std::size_t angled = angled_length()) {
      lexeme.kind = dialect_ == Dialect::other ? Kind::name : Kind::action;
      lexeme.text = take(angled);
    } else if (const std::size_t name = name_length()) {
      lexeme.kind = Kind::name;
      lexeme.text = take(name);
    } else {
      lexeme.text = take(mark_length());
    }
  }

  const Text& text_;
  Dialect dialect_;
  bool has_actions_;
  std::string all_;
  std::string_view rest_;
  std::size_t line_ = 1;
  std::vector<Lexeme> lexemes_;
};

}  // namespace

Dialect dialect_of(const Text& text) {
  for (const std::string& line : text.lines) {
    const std::vector<std::string_view> words = words_in(line);
    if (words.empty() || derivations::holds_arrow(line)) continue;
    if (is_among(words[0], "%% %token %left %right %union %{")) return Dialect::yacc;
    const std::size_t first = is_among(words[0], "parser lexer") ? 1 : 0;
    if (words.size() > first + 1 && words[first] == "grammar" &&
        line.find_first_of(":=") == line.npos &&
        (words[first + 1].ends_with(';') ||
         (words.size() > first + 2 && words[first + 2] == ";"))) {
      return Dialect::antlr;
    }
  }
  return Dialect::other;
}

std::vector<Lexeme> lexemes_of(const Text& text, Dialect dialect, bool has_actions) {
  return LexemeScanner(text, dialect, has_actions).scan();
}

}  // namespace rankwise::detail::grammar_files
