// The plain notation, with what textbooks, NLTK and BNF add to it. Any word can be a terminal here,
// so a mark such as `//` or `\` has its other meaning only where it would make no sense as one.

#include <algorithm>
#include <cctype>

#include "drivers/input/grammars/draft.hpp"
#include "drivers/input/numerals.hpp"
#include "drivers/input/table.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::grammar_files {
namespace {

using derivations::starts_definition;
using Tokens = std::vector<Token>;

struct TokenLine {
  std::size_t number;
  Tokens tokens;
};

bool is_bare(const Token& token, std::string_view text) {
  return token.kind == Token::Kind::bare && token.text == text;
}

// The end of the comment that this starts, or nothing.
std::string_view closer_of(std::string_view text) {
  return text.starts_with("/*")                               ? "*/"
         : text.starts_with("(*") && !text.starts_with("(*)") ? "*)"
                                                              : "";
}

struct Scan {
  Tokens tokens;
  // Each quote closes, and no word runs on after one.
  bool is_tidy = true;
  bool has_doubled_quote = false;

  // A quote that does not close starts a bare word, since it may be in a comment.
  Scan(std::string_view line, bool has_escapes) {
    std::string unclosed;
    while (!(line = trim_cell(line)).empty() && line.front() != '#') {
      const bool has_quote = line.front() == '\'' || line.front() == '"';
      const std::size_t length = has_quote && unclosed.find(line.front()) == unclosed.npos
                                     ? quoted_length(line, has_escapes)
                                     : 0;
      if (length > 0) {
        tokens.push_back({Token::Kind::quoted, line.substr(1, length - 2)});
        has_doubled_quote |= line.substr(length).starts_with(line.front());
        line.remove_prefix(length);
        is_tidy =
            is_tidy && (line.empty() || (std::isalnum(static_cast<unsigned char>(line[0])) == 0 &&
                                         line[0] != '\'' && line[0] != '"'));
        continue;
      }
      if (has_quote && unclosed.size() < 2) unclosed += line.front();
      Token token = derivations::unquoted_token(line);
      line.remove_prefix(token.text.size());
      is_tidy = is_tidy && !has_quote && token.text.find('"') == token.text.npos;
      if (token.kind != Token::Kind::bare || token.text.starts_with('<')) {
        tokens.push_back(token);
        continue;
      }
      for (const std::string_view word : visible_words(token.text))
        tokens.push_back({token.kind, word});
    }
  }
};

class ArrowLineReader {
 public:
  explicit ArrowLineReader(const Text& text) : text_(text) {}

  Draft read() && {
    scan_lines();
    find_typeset_bars();
    drop_comments();
    join_lines();
    drop_closing_marks();
    for (const auto& [number, tokens] : lines_) {
      for (const Token& token : tokens) {
        if (token.kind == Token::Kind::bare && token.text.find_first_of("'\"") == 0)
          text_.refuse_at(number, "a quote is not closed; as terminals, quotes are \"'\" and '\"'");
      }
      try {
        derivations::read_line(tokens, draft_.rules);
      } catch (const Error& error) {
        text_.refuse_at(number, "{}", error.what());
      }
    }
    return std::move(draft_);
  }

 private:
  void remark_once(bool& has_been_made, std::string remark) {
    if (!std::exchange(has_been_made, true)) draft_.remarks.push_back(std::move(remark));
  }

  // `'\'` is a backslash, but `'o\'clock'` has an escape.
  Tokens tokens_in(std::string_view line, std::size_t number) {
    Scan plain(line, false);
    if (line.find("\\'") == line.npos && line.find("\\\"") == line.npos) {
      if (plain.has_doubled_quote && !is_comment(line)) draft_.remark_on_touching_quotes(number);
      return std::move(plain.tokens);
    }
    Scan escaped(line, true);
    const bool has_stray_quote = std::ranges::any_of(plain.tokens, [](const Token& token) {
      return token.kind == Token::Kind::bare && token.text.find('\'') != token.text.npos;
    });
    if (!escaped.is_tidy || (plain.is_tidy && !has_stray_quote)) {
      if (!plain.is_tidy)
        remark_once(said_escape_, fmt::format("in line {}, a backslash is no escape", number));
      return std::move(plain.tokens);
    }
    remark_once(said_escape_, fmt::format("in line {}, a backslash is an escape", number));
    for (Token& token : escaped.tokens) {
      if (token.kind == Token::Kind::quoted) token.text = draft_.keep(unescaped(token.text));
    }
    return std::move(escaped.tokens);
  }

  // Leaves out whole lines of comment, and those of Python around a grammar for NLTK.
  void scan_lines() {
    std::string_view closer;
    for (std::size_t number = 1; number <= text_.lines.size(); ++number) {
      std::string_view line = trim_cell(text_.lines[number - 1]);
      if (closer.empty() && !closer_of(line).empty() &&
          !starts_definition(Scan(line, false).tokens)) {
        closer = closer_of(line);
        line.remove_prefix(2);
      }
      if (!closer.empty()) {
        if (line.find(closer) == line.npos) continue;
        line = trim(line.substr(line.find(closer) + 2));
        closer = {};
      }
      for (const std::string_view fence : {"\"\"\"", "'''"}) {
        if (const std::size_t at = line.find("fromstring(" + std::string(fence)); at != line.npos)
          line.remove_prefix(line.find(fence, at) + fence.size());
        if (line == fence || line.ends_with(std::string(fence) + ')'))
          line = line.substr(0, line.rfind(fence));
      }
      const std::vector<std::string_view> words = words_in(line);
      if ((words.size() == 2 && words[0] == "%start") ||
          (words.size() == 3 && words[0] == "%" && words[1] == "start"))
        draft_.start = words.back();
      if (line.starts_with("Grammar with ") && line.find("(start state = ") != line.npos) {
        draft_.start = words.back().substr(0, words.back().size() - 1);
        continue;
      }
      Tokens tokens = tokens_in(line, number);
      // A probability may come first.
      if (!tokens.empty() && is_number(tokens[0].text) &&
          starts_definition(std::span(tokens).subspan(1))) {
        tokens.erase(tokens.begin());
        remark_once(said_numbers_, "ignored the numbers before the rules");
      }
      const bool is_remark =
          is_comment(line) || line.starts_with("--") || (line.starts_with(';') && line != ";");
      if (!tokens.empty() && !line.starts_with("//") && (!is_remark || starts_definition(tokens))) {
        lines_.push_back({number, std::move(tokens)});
      }
    }
    if (!closer.empty()) text_.refuse_at(0, "a comment is never closed by {}", closer);
  }

  // Text pasted from a page has other characters for its bars, and then no plain one.
  void find_typeset_bars() {
    const auto has_bar = [](const TokenLine& line) {
      return std::ranges::count(line.tokens, Token::Kind::bar, &Token::kind) > 0;
    };
    if (std::ranges::any_of(lines_, has_bar)) return;
    bool said = false;
    for (TokenLine& line : lines_) {
      for (Token& token : line.tokens) {
        if (token.kind != Token::Kind::bare || !is_among(token.text, "∣ │ ｜ ¦ \\mid")) continue;
        token.kind = Token::Kind::bar;
        remark_once(said, quote(token.text) + " is a bar, so quote it if it is a terminal");
      }
    }
  }

  // As terminals, `e -> e // e` and `op -> // | *` go on with symbols that occur elsewhere.
  bool is_prose(std::span<const Token> words) const {
    std::size_t strange = 0;
    std::size_t letters = 0;
    for (const Token& word : words) {
      if (word.kind == Token::Kind::bar) break;
      if (word.kind != Token::Kind::bare || symbols_.contains(word.text)) continue;
      const std::size_t own = simplified(word.text).size();
      strange += own > 0 ? 1 : 0;
      letters += own;
    }
    return strange > 1 || letters > 2;
  }

  void drop_comments() {
    const auto is_mark = [](const Token& token) {
      return token.kind == Token::Kind::bare &&
             (token.text.starts_with("//") || !closer_of(token.text).empty());
    };
    NameSet heads;
    for (const TokenLine& line : lines_) heads.insert(line.tokens[0].text);
    bool has_quotes = false;
    bool has_bare_terminals = false;
    for (const auto& [number, tokens] : lines_) {
      for (const Token& token : std::span(tokens.begin(), std::ranges::find_if(tokens, is_mark))) {
        symbols_.insert(token.text);
        has_quotes = has_quotes || token.kind == Token::Kind::quoted;
        has_bare_terminals |= token.kind == Token::Kind::bare && !heads.contains(token.text) &&
                              !token.text.ends_with(']') && token.text != ";";
      }
    }
    const bool are_all_quoted = has_quotes && !has_bare_terminals;
    bool said_comment = false;
    bool said_terminal = false;
    for (auto& [number, tokens] : lines_) {
      Tokens kept;
      bool may_close = true;
      for (auto token = tokens.begin(); token != tokens.end(); ++token) {
        if (!is_mark(*token)) {
          kept.push_back(*token);
          continue;
        }
        const std::string_view closer = closer_of(token->text);
        auto last = tokens.end() - 1;
        if (!closer.empty()) {
          last = !may_close ? tokens.end() : std::find_if(token, tokens.end(), [&](auto& end) {
            return end.text.ends_with(closer);
          });
          may_close = last != tokens.end();
        }
        const std::span<const Token> words(token, last == tokens.end() ? token : last + 1);
        const bool has_text =
            words.size() > 1 ? words[1].kind != Token::Kind::bar : token->text.size() > 2;
        if (!words.empty() && has_text &&
            (are_all_quoted || is_prose(words.first(std::min(words.size(), kMostWordsJudged))))) {
          remark_once(
              said_comment,
              fmt::format("in line {}, {} starts a comment, so quote it if it is a terminal",
                          number, token->text.substr(0, 2)));
          token = last;
        } else {
          remark_once(
              said_terminal,
              fmt::format("in line {}, {} is a terminal, so if it starts a comment, write #",
                          number, quote(token->text)));
          kept.push_back(*token);
        }
      }
      tokens = std::move(kept);
    }
    std::erase_if(lines_, [](const TokenLine& line) { return line.tokens.empty(); });
  }

  // A line goes on after a bar, an arrow or a backslash, unless the next is a definition.
  void join_lines() {
    std::vector<TokenLine> joined;
    for (TokenLine& line : lines_) {
      if (starts_definition(line.tokens)) {
        joined.push_back(std::move(line));
      } else if (joined.empty()) {
        add_title(line);
      } else {
        Tokens& above = joined.back().tokens;
        std::string_view& last = above.back().text;
        const bool is_continued =
            above.back().kind == Token::Kind::bare && last.ends_with('\\') &&
            !(last == "\\" && above.size() > 2 && above.end()[-2].kind == Token::Kind::bar &&
              line.tokens[0].kind == Token::Kind::bar);
        const bool is_open =
            above.back().kind == Token::Kind::bar || above.back().kind == Token::Kind::arrow;
        const bool closes = line.tokens.size() == 1 && is_bare(line.tokens[0], ";");
        if (is_continued) {
          last.remove_suffix(1);
          remark_once(
              said_backslash_,
              fmt::format(
                  "a backslash continues the rule in line {}, so quote it if it is a terminal",
                  line.number));
        } else if (is_open && line.tokens[0].kind == Token::Kind::bar) {
          remark_once(said_empty_, fmt::format("an empty alternative stands before the bar in line "
                                               "{}, so if none is meant, delete that bar",
                                               line.number));
        } else if (closes) {
          has_lone_semicolon_ = true;
        } else if (!is_open && line.tokens[0].kind != Token::Kind::bar) {
          text_.refuse_at(
              line.number,
              "a line must be 'name -> symbols | symbols', or start with | to go on from such a "
              "line; to go on with one alternative, end the line above with \\");
        }
        above.insert(above.end(), line.tokens.begin(), line.tokens.end());
      }
    }
    lines_ = std::move(joined);
  }

  void add_title(const TokenLine& line) {
    if (draft_.titles.size() == kMostTitles ||
        std::ranges::count(line.tokens, Token::Kind::arrow, &Token::kind) > 0)
      text_.refuse_at(line.number,
                      "a line must be 'name -> symbols | symbols', with one name before the arrow");
    Draft::Title& title = draft_.titles.emplace_back(Draft::Title{line.number, {}});
    for (const Token& token : line.tokens) title.words.push_back(token.text);
  }

  // A mark that ends every definition is no terminal if those have quotes, or if it clings to a
  // name.
  void drop_closing_marks() {
    NameSet heads;
    for (const TokenLine& line : lines_) heads.insert(line.tokens[0].text);
    const auto clings = [&](const TokenLine& line) {
      const std::string_view last = line.tokens.back().text;
      return heads.contains(last.substr(0, last.size() - 1));
    };
    const auto has_quotes = [](const TokenLine& line) {
      return std::ranges::count(line.tokens, Token::Kind::quoted, &Token::kind) > 0;
    };
    for (const char mark : {';', '.'}) {
      const auto is_closed = [&](const TokenLine& line) {
        return line.tokens.back().kind == Token::Kind::bare &&
               line.tokens.back().text.ends_with(mark);
      };
      const auto closed = std::ranges::count_if(lines_, is_closed);
      const bool is_certain = mark == ';' && has_lone_semicolon_;
      if (!is_certain && 2 * closed <= std::ssize(lines_)) continue;
      const std::string_view name = mark == ';' ? "semicolon" : "full stop";
      if (!is_certain &&
          (closed < std::ssize(lines_) ||
           (std::ranges::none_of(lines_, has_quotes) && std::ranges::none_of(lines_, clings)))) {
        draft_.remarks.push_back(
            fmt::format("the closing {} is read as a terminal or part of one, so if it only "
                        "ends a rule, delete it or add --ebnf",
                        name));
        continue;
      }
      for (TokenLine& line : lines_) {
        if (is_closed(line)) line.tokens.back().text.remove_suffix(1);
      }
      draft_.remarks.push_back(
          fmt::format("a {} ends each definition, so quote it if it is a terminal", name));
    }
  }

  static constexpr std::size_t kMostTitles = 5;
  static constexpr std::size_t kMostWordsJudged = 20;

  const Text& text_;
  std::vector<TokenLine> lines_;
  NameSet symbols_;  // outside what may be comments
  Draft draft_;
  bool has_lone_semicolon_ = false;
  bool said_escape_ = false;
  bool said_numbers_ = false;
  bool said_empty_ = false;
  bool said_backslash_ = false;
};

}  // namespace

bool has_arrow_lines(const Text& text) {
  return std::ranges::any_of(text.lines, [](std::string_view line) {
    if (!derivations::holds_arrow(line) || trim(line).starts_with("//")) return false;
    const Tokens tokens = Scan(line, false).tokens;
    return (starts_definition(tokens) && !tokens[0].text.ends_with(':')) ||
           line.find("fromstring(") != line.npos ||
           (!tokens.empty() && is_number(tokens[0].text) &&
            starts_definition(std::span(tokens).subspan(1)));
  });
}

Draft read_arrow_lines(const Text& text) { return ArrowLineReader(text).read(); }

}  // namespace rankwise::detail::grammar_files
