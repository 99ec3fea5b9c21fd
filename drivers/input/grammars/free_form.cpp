// EBNF, Yacc, ANTLR and Lark. Each operator gets a nonterminal of its own, whose rules add no
// ambiguity: in the rule for `s`, `x*` is `s.1 -> | x s.1`, `x+` is `s.1 -> x | x s.1`, `x?` is
// `s.1 -> | x`, and `(x | y)` is `s.1 -> x | y`. So a tree is one way to match the expression.

#include <algorithm>
#include <cctype>
#include <map>

#include "drivers/input/grammars/draft.hpp"
#include "drivers/input/grammars/lexemes.hpp"
#include "drivers/input/numerals.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::grammar_files {
namespace {

using Lexemes = std::span<const Lexeme>;
using Sequence = std::vector<Token>;
using Alternatives = std::vector<Sequence>;

constexpr std::string_view kArrowMarks = "-> --> ::= → ⟶ ⇒";
constexpr std::string_view kOtherDefiners = ": = := :: => <-";

bool is_name(const Lexeme& lexeme) { return lexeme.kind == Lexeme::Kind::name; }

class FreeFormReader {
 public:
  FreeFormReader(const Text& text, bool ebnf)
      : text_(text),
        dialect_(dialect_of(text)),
        has_operators_(ebnf || dialect_ == Dialect::antlr),
        lexemes_(lexemes_of(text, dialect_, !ebnf || dialect_ != Dialect::other)),
        definers_(dialect_ != Dialect::other ? ":"
                  : has_arrow_lines(text)    ? kArrowMarks
                                             : kOtherDefiners) {
    draft_.format = dialect_ == Dialect::yacc    ? "a Yacc grammar"
                    : dialect_ == Dialect::antlr ? "an ANTLR grammar"
                    : ebnf                       ? "EBNF"
                                                 : "a grammar";
  }

  Draft read() && {
    Lexemes rest = lexemes_;
    if (dialect_ == Dialect::yacc) take_declarations(rest);
    dialect_ == Dialect::antlr ? find_antlr_definitions(rest) : find_definitions(rest);
    for (const Lexeme& lexeme : lexemes_) {
      if (is_name(lexeme)) names_.insert(lexeme.text);
      if (lexeme.kind != Lexeme::Kind::quoted) continue;
      if (has_quotes_ && lexeme.is_attached && (&lexeme)[-1].kind == Lexeme::Kind::quoted)
        draft_.remark_on_touching_quotes(lexeme.line);
      has_quotes_ = true;
    }
    drop_token_definitions();
    for (const Definition& definition : definitions_) heads_.insert(definition.head);
    for (const Definition& definition : definitions_) add_rules(definition);
    std::ranges::move(helpers_, std::back_inserter(draft_.rules));
    if (!helpers_.empty())
      draft_.remarks.push_back(
          fmt::format("operators and groups became nonterminals such as {}", quote(first_helper_)));
    return std::move(draft_);
  }

 private:
  struct Definition {
    std::string_view head;
    Lexemes body;
  };

  void remark(std::string text) {
    if (std::ranges::count(draft_.remarks, text) == 0) draft_.remarks.push_back(std::move(text));
  }

  // Those above `%%`, or without it, above the first rule.
  void take_declarations(Lexemes& rest) {
    NameSet& declared = draft_.declared.emplace();
    auto end = std::ranges::find_if(rest, [](const Lexeme& lexeme) { return lexeme.is("%%"); });
    if (end == rest.end())
      end = std::ranges::adjacent_find(rest, [](auto&, auto& next) { return next.is(":"); });
    std::string_view directive;
    std::string_view token;
    for (const Lexeme& lexeme : Lexemes(rest.begin(), end)) {
      if (lexeme.kind == Lexeme::Kind::mark && lexeme.text.starts_with('%'))
        directive = lexeme.text;
      const bool ranks = is_among(directive, "%left %right %nonassoc %precedence");
      if (ranks) remark("ignored the precedences, so every parse tree counts");
      if (is_name(lexeme) && directive == "%start") draft_.start = lexeme.text;
      if (is_name(lexeme) && (ranks || directive == "%token") && !is_integer(lexeme.text))
        declared.insert(token = draft_.keep(lexeme.text));
      // `%token PLUS "+"`
      if (lexeme.kind == Lexeme::Kind::quoted && directive == "%token" && !token.empty() &&
          is_name((&lexeme)[-1]))
        aliases_[lexeme.text] = token;
    }
    rest = {end + (end != rest.end() && end->is("%%") ? 1 : 0), rest.end()};
  }

  // The lexemes up to and with the mark that defines, if a definition starts here; else 0.
  std::size_t head_length(Lexemes rest) const {
    // Lark marks some names, ISO's may have several words, and Bison's a second name in brackets.
    const std::size_t first = rest[0].is_one_of("? !") && definers_ != kArrowMarks ? 1 : 0;
    if (first == rest.size() || !is_name(rest[first])) return 0;
    std::size_t end = first + 1;
    while (end < std::min(rest.size(), kMostWords) && is_name(rest[end]) && !rest[end].starts_line)
      ++end;
    if (end < rest.size() && end > first + 1 && !rest[end].is("=")) return 0;
    if (end < rest.size() && dialect_ == Dialect::yacc && rest[end].kind == Lexeme::Kind::pattern)
      ++end;
    return end < rest.size() && rest[end].is_one_of(definers_) ? end + 1 : 0;
  }

  std::string_view joined_name(Lexemes words) {
    std::string name;
    for (const Lexeme& word : words) {
      if (is_name(word)) name += (name.empty() ? "" : "_") + word.text;
    }
    return draft_.keep(name);
  }

  void find_definitions(Lexemes all) {
    bool is_open = false;
    for (std::size_t at = 0; at < all.size();) {
      const Lexeme& lexeme = all[at];
      const bool may_start = lexeme.starts_line || at == 0 || all[at - 1].is_one_of("; .") ||
                             dialect_ == Dialect::yacc;
      if (const std::size_t length = may_start ? head_length(all.subspan(at)) : 0) {
        if (definitions_.empty() && definers_ == kOtherDefiners)
          definers_ = all[at + length - 1].text;
        definitions_.push_back({joined_name(all.subspan(at, length)), all.subspan(at + length, 0)});
        at += length;
        is_open = true;
      } else if (is_open &&
                 !(lexeme.starts_line && lexeme.is_one_of("%import %ignore %declare %start"))) {
        Lexemes& body = definitions_.back().body;
        body = {body.data(), body.size() + 1};
        ++at;
      } else {
        skip_line(all, at);
        is_open = false;
      }
    }
  }

  // A directive, or a title.
  void skip_line(Lexemes all, std::size_t& at) {
    constexpr std::size_t kMostTitles = 5;
    const Lexeme& first = all[at];
    Draft::Title title{first.line, {}};
    for (; at < all.size() && all[at].line == first.line; ++at)
      title.words.push_back(draft_.keep(all[at].text));
    if (first.is("%start") && title.words.size() == 2) draft_.start = title.words[1];
    if (first.kind == Lexeme::Kind::mark && first.text.starts_with('%')) return;
    if (!definitions_.empty() || draft_.titles.size() == kMostTitles || dialect_ != Dialect::other)
      text_.refuse_at(
          first.line,
          "a line must be 'name -> symbols | symbols', or start with | to go on from such a line");
    draft_.titles.push_back(std::move(title));
  }

  // Each statement ends with a semicolon, but `options {...}` and `@header {...}` end with their
  // code.
  void find_antlr_definitions(Lexemes rest) {
    while (!rest.empty()) {
      const bool is_code = rest[0].is("@") || is_among(rest[0].text, "options tokens channels");
      const auto end = std::ranges::find_if(rest, [&](const Lexeme& lexeme) {
        return is_code ? lexeme.kind == Lexeme::Kind::action : lexeme.is(";");
      });
      if (end == rest.end())
        text_.refuse_at(rest[0].line, "in ANTLR, a rule ends with a semicolon");
      const Lexemes statement(rest.begin() + (rest[0].text == "fragment" ? 1 : 0), end);
      rest = {end + 1, rest.end()};
      const auto colon =
          std::ranges::find_if(statement, [](const Lexeme& lexeme) { return lexeme.is(":"); });
      if (is_code || colon == statement.end()) continue;
      if (!is_name(statement[0]))
        text_.refuse_at(statement[0].line, "a rule must start with its name");
      definitions_.push_back({draft_.keep(statement[0].text), {colon + 1, statement.end()}});
    }
  }

  // In ANTLR and Lark, a name in capitals is one token, however many characters it matches.
  void drop_token_definitions() {
    const auto has_capital = [](const Definition& one) {
      return std::isupper(static_cast<unsigned char>(one.head[0])) != 0;
    };
    if (definers_ != ":" || dialect_ == Dialect::yacc ||
        std::ranges::all_of(definitions_, has_capital)) {
      if (dialect_ == Dialect::antlr)
        text_.refuse_at(0, "it has only ANTLR's rules for tokens; give the parser's grammar");
      return;
    }
    const std::size_t tokens = std::erase_if(definitions_, [&](const Definition& one) {
      return has_capital(one) &&
             (dialect_ == Dialect::antlr || std::ranges::any_of(one.body, [](const Lexeme& lexeme) {
                return lexeme.kind == Lexeme::Kind::pattern || lexeme.is_one_of(".. ->");
              }));
    });
    if (tokens > 0)
      remark(
          fmt::format("took the {} in capitals as terminals", amount(tokens, "token", "tokens")));
  }

  void add_rules(const Definition& definition) {
    head_ = definition.head;
    Lexemes body = definition.body;
    if (!body.empty() && dialect_ != Dialect::antlr && body.back().is_one_of("; ."))
      body = body.first(body.size() - 1);
    for (Sequence& sequence : take_alternatives(body, 0))
      draft_.rules.push_back({head_, std::move(sequence)});
    if (!body.empty())
      text_.refuse_at(body[0].line, "{} closes no bracket; quote it if it is a terminal",
                      quote(body[0].text));
  }

  Token helper(Alternatives alternatives) {
    std::string stem = head_.starts_with('<') ? std::string(head_.substr(1, head_.size() - 2))
                                              : std::string(head_);
    std::ranges::replace(stem, ' ', '_');
    stem.resize(std::min(
        stem.size(),
        stem.find_first_not_of("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_")));
    stem = stem.substr(0, kLongestStem);
    std::string name;
    do {
      name = fmt::format("{}.{}", stem, ++helpers_of_[stem]);
    } while (names_.contains(name));
    const Token token{Token::Kind::bare, draft_.keep(name)};
    if (first_helper_.empty()) first_helper_ = token.text;
    for (Sequence& sequence : alternatives) helpers_.push_back({token.text, std::move(sequence)});
    return token;
  }

  Sequence repeated(Sequence once, char how) {
    if (once.size() > 1) once = {helper({std::move(once)})};
    const Token token = helper({how == '+' ? once : Sequence(), once});
    if (how != '?') helpers_.back().body.push_back(token);
    return {token};
  }

  // Up to a closing bracket, which it leaves.
  Alternatives take_alternatives(Lexemes& rest, int depth) {
    Alternatives alternatives(1);
    while (!rest.empty() && !(has_operators_ && rest[0].is_one_of(") ] }"))) {
      if (rest[0].is("|")) {
        alternatives.emplace_back();
        rest = rest.subspan(1);
      } else if (const std::size_t skipped = annotation_length(rest)) {
        rest = rest.subspan(std::min(skipped, rest.size()));
      } else {
        Sequence item = take_item(rest, depth);
        for (; has_operators_ && !rest.empty() && rest[0].is_one_of("* + ?");
             rest = rest.subspan(1)) {
          if (item.size() == 1 && is_integer(item[0].text) && has_quotes_ &&
              item[0].kind == Token::Kind::bare)
            refuse_operator(rest[0]);
          item = repeated(std::move(item), rest[0].text[0]);
          // ANTLR's `*?` matches the same.
          if (dialect_ == Dialect::antlr && rest.size() > 1 && rest[1].is("?"))
            rest = rest.subspan(1);
        }
        alternatives.back().insert(alternatives.back().end(), item.begin(), item.end());
      }
    }
    return alternatives;
  }

  // Of what is for a parser's actions, or only separates; else 0.
  std::size_t annotation_length(Lexemes rest) {
    const Lexeme& first = rest[0];
    if (first.kind == Lexeme::Kind::action) {
      if (dialect_ == Dialect::other && definers_ != ":")
        refuse_operator({Lexeme::Kind::mark, "{", first.line});
      if (dialect_ == Dialect::other)
        remark("ignored the actions in braces, so for EBNF add --ebnf");
      return rest.size() > 1 && rest[1].is("?") ? 2 : 1;
    }
    if (first.kind == Lexeme::Kind::pattern && dialect_ != Dialect::other)
      return first.is_attached ? 1 : 0;
    if (first.kind == Lexeme::Kind::pattern &&
        is_numeral(first.text.substr(1, first.text.size() - 2))) {
      remark("ignored the probabilities");
      return 1;
    }
    if (first.is_one_of("%prec %dprec %merge") || (first.is("->") && definers_ == ":")) return 2;
    if (first.is("%empty") || (first.is(";") && dialect_ == Dialect::yacc)) return 1;
    if (first.is(",") && dialect_ == Dialect::other && (has_quotes_ || definers_ == "=") &&
        definers_ != ":") {
      if (!has_operators_ && !has_quotes_) refuse_operator(first);
      return 1;
    }
    if (dialect_ != Dialect::antlr)
      return is_name(first) && (first.text == "ε" || first.text == "ϵ") ? 1 : 0;
    if (first.is("#") || (is_name(first) && rest.size() > 1 && rest[1].is_one_of("= +="))) return 2;
    return is_name(first) && first.text == "EOF" ? 1 : 0;
  }

  [[noreturn]] void refuse_operator(const Lexeme& lexeme) const {
    if (!has_operators_ &&
        (lexeme.is_one_of("( ) [ ] { } * + ? , ..") || lexeme.kind == Lexeme::Kind::pattern))
      text_.refuse_at(lexeme.line, "{} may be an operator or a terminal; add --ebnf, or quote it",
                      quote(lexeme.text));
    text_.refuse_at(
        lexeme.line,
        "{} has no meaning here; quote it if it is a terminal. EBNF may have |, *, +, ?, brackets "
        "and ranges, but no exceptions, counts or wildcards",
        quote(lexeme.text));
  }

  void add_range(Alternatives& alternatives, char first, char last, const Lexeme& source) {
    if (first < ' ' || last < first || last > '~' || !has_operators_) refuse_operator(source);
    for (char letter = first; letter <= last; ++letter)
      alternatives.push_back({{Token::Kind::quoted, draft_.keep({letter})}});
  }

  Sequence take_item(Lexemes& rest, int depth) {
    const Lexemes start = rest;
    const Lexeme& first = rest[0];
    rest = rest.subspan(1);
    if (has_operators_ && first.is_one_of("( [ {")) return take_group(first, rest, depth);
    Alternatives letters;
    if (first.kind == Lexeme::Kind::quoted && rest.size() > 1 && rest[0].is_one_of(".. ...") &&
        first.text.size() == 1 && rest[1].kind == Lexeme::Kind::quoted &&
        rest[1].text.size() == 1) {
      add_range(letters, first.text[0], rest[1].text[0], rest[0]);
      rest = rest.subspan(2);
    } else if (first.kind == Lexeme::Kind::pattern && first.text[0] == '[') {
      const std::string& set = first.text;
      if (set[1] == '^' || set.find('\\') != set.npos || set.size() == 2) refuse_operator(first);
      for (std::size_t at = 1; at + 1 < set.size(); ++at) {
        const char low = set[at];
        if (set[at + 1] == '-' && at + 3 < set.size()) at += 2;
        add_range(letters, low, set[at], first);
      }
    }
    if (!letters.empty()) return {helper(std::move(letters))};
    if (first.kind == Lexeme::Kind::quoted && aliases_.contains(first.text))
      return {{Token::Kind::bare, aliases_.at(first.text)}};
    if (first.kind == Lexeme::Kind::mark &&
        (has_quotes_ || dialect_ != Dialect::other || first.is_one_of("* + ? ( ) [ ] }") ||
         first.is_one_of(definers_)))
      refuse_operator(first);
    if (first.text.empty()) return {};
    if (!is_name(first)) return {{Token::Kind::quoted, draft_.keep(first.text)}};
    if (definers_ == "=") {
      const Lexemes words(
          start.begin(),
          std::ranges::find_if_not(start.first(std::min(start.size(), kMostWords)), is_name));
      if (const std::string_view name = joined_name(words); heads_.contains(name)) {
        rest = start.subspan(words.size());
        return {{Token::Kind::bare, name}};
      }
    }
    return {{Token::Kind::bare, draft_.keep(first.text)}};
  }

  Sequence take_group(const Lexeme& open, Lexemes& rest, int depth) {
    if (depth == kDeepestGroup)
      text_.refuse_at(open.line, "brackets are limited to a depth of {}", kDeepestGroup);
    // As in `x{2,3}`.
    if (open.is("{") && open.is_attached && !rest.empty() && is_name(rest[0]) &&
        is_integer(rest[0].text))
      refuse_operator(open);
    if (open.is("[") && rest.size() > 1 && rest[0].is_attached && rest[1].is("]") &&
        is_name(rest[0]) && rest[0].text.size() > 1 && is_integer(rest[0].text)) {
      text_.refuse_at(open.line,
                      "[{}] may be optional or a set of digits; quote the terminal, or put | "
                      "between the digits",
                      rest[0].text);
    }
    Alternatives inner = take_alternatives(rest, depth + 1);
    if (rest.empty() || !rest[0].is(open.is("(") ? ")" : open.is("[") ? "]" : "}"))
      text_.refuse_at(open.line, "{} is never closed; quote it if it is a terminal",
                      quote(open.text));
    rest = rest.subspan(1);
    Sequence once = inner.size() == 1 ? std::move(inner[0]) : Sequence{helper(std::move(inner))};
    if (open.is("(")) return once;
    // Some write `{x}+` for one or more, and `{x}*` for any number.
    const bool has_count = open.is("{") && !rest.empty() && rest[0].is_one_of("* +");
    return has_count ? once : repeated(std::move(once), open.is("[") ? '?' : '*');
  }

  static constexpr std::size_t kMostWords = 6;  // in a name
  static constexpr int kDeepestGroup = 100;
  static constexpr std::size_t kLongestStem = 40;

  const Text& text_;
  Dialect dialect_;
  bool has_operators_;
  std::vector<Lexeme> lexemes_;
  std::string_view definers_;
  bool has_quotes_ = false;
  NameSet names_;
  NameSet heads_;
  std::map<std::string, std::string_view> aliases_;
  std::vector<Definition> definitions_;
  std::string_view head_;
  std::vector<WrittenRule> helpers_;
  std::map<std::string, std::size_t> helpers_of_;
  std::string_view first_helper_;
  Draft draft_;
};

}  // namespace

Draft read_free_form(const Text& text, bool ebnf) { return FreeFormReader(text, ebnf).read(); }

}  // namespace rankwise::detail::grammar_files
