#include "kernels/structures/grammars/grammar.hpp"

#include <array>
#include <cctype>
#include <climits>

#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/structures/grammars/notation.hpp"

namespace rankwise::detail::derivations {
namespace {

constexpr std::array<std::string_view, 6> kArrows = {"->", "-->", "::=", "→", "⟶", "⇒"};
constexpr std::array<std::string_view, 6> kBlanks = {" ", "\t", "\r", "\f", "\v", "\u00a0"};

using Kind = Token::Kind;

// The length of the choice that the text starts with, or 0.
std::size_t match(std::string_view text, std::span<const std::string_view> choices) {
  for (const std::string_view choice : choices) {
    if (text.starts_with(choice)) return choice.size();
  }
  return 0;
}

// Likewise for BNF's `<noun phrase>`, which needs no space around it.
std::size_t match_bracketed(std::string_view text) {
  if (text.size() < 3 || text[0] != '<' || std::isalpha(static_cast<unsigned char>(text[1])) == 0) {
    return 0;
  }
  const auto* const end = std::find_if(text.begin() + 1, text.end(), [](unsigned char letter) {
    return std::isalnum(letter) == 0 && letter != ' ' && letter != '_' && letter != '-';
  });
  return end != text.end() && *end == '>' && end[-1] != '-' ? end + 1 - text.begin() : 0;
}

std::size_t match_bare(std::string_view text) {
  if (const std::size_t length = match_bracketed(text)) return length;
  std::string_view rest = text;
  while (!rest.empty() && rest.front() != '|' &&
         match(rest, kBlanks) + match(rest, kArrows) + match_bracketed(rest) == 0) {
    rest.remove_prefix(1);
  }
  return text.size() - rest.size();
}

std::vector<Token> tokens_of(std::string_view line) {
  std::vector<Token> tokens;
  for (std::size_t length = 0; !line.empty() && line.front() != '#'; line.remove_prefix(length)) {
    length = match(line, kBlanks);
    if (length > 0) continue;
    if (line.front() == '\'' || line.front() == '"') {
      length = line.find(line.front(), 1) + 1;
      if (length == 0) refuse("a quote is not closed; as terminals, quotes are \"'\" and '\"'");
      tokens.push_back({Kind::quoted, line.substr(1, length - 2)});
    } else {
      tokens.push_back(unquoted_token(line));
      length = tokens.back().text.size();
    }
    if (std::ranges::any_of(tokens.back().text, [](unsigned char byte) { return byte < ' '; })) {
      refuse("the symbol {} holds a control character; take it out", quote(tokens.back().text));
    }
  }
  return tokens;
}

Grammar number_symbols(const std::vector<WrittenRule>& written) {
  Grammar grammar;
  const auto symbol_in = [&](Grammar::Index& index, std::string_view name) {
    const auto [entry, is_new] = index.emplace(name, grammar.names.size());
    if (is_new) grammar.names.emplace_back(name);
    return entry->second;
  };
  for (const WrittenRule& rule : written) {
    grammar.rules.push_back({symbol_in(grammar.nonterminals, rule.head), {}});
  }
  for (std::size_t i = 0; i < written.size(); ++i) {
    for (const auto& [kind, name] : written[i].body) {
      const bool is_defined = kind == Kind::bare && grammar.nonterminals.contains(name);
      grammar.rules[i].body.push_back(
          symbol_in(is_defined ? grammar.nonterminals : grammar.terminals, name));
    }
  }
  return grammar;
}

bool is_in_word(unsigned char letter) {
  return std::isalnum(letter) != 0 || letter == '_' || letter > SCHAR_MAX;
}

// As in `(s)` or `aSb`, but not `yes` or `Sam`.
bool stands_out(std::string_view word, std::size_t at) {
  const unsigned char before = at == 0 ? ' ' : word[at - 1];
  const unsigned char after = at + 1 == word.size() ? ' ' : word[at + 1];
  const bool is_capital = std::isupper(static_cast<unsigned char>(word[at])) != 0;
  return (!is_in_word(before) && !is_in_word(after)) || (is_capital && std::islower(before) != 0);
}

// Textbooks write `S -> aSb`, with names of one letter and no spaces.
std::string doubt_about_spaces(const std::vector<WrittenRule>& written, const Grammar& grammar) {
  const bool has_no_spaces =
      std::ranges::all_of(written, [](const WrittenRule& rule) { return rule.body.size() < 2; });
  for (const WrittenRule& rule : written) {
    for (const auto& [kind, word] : rule.body) {
      if (kind != Kind::bare || grammar.nonterminals.contains(word)) continue;
      for (std::size_t at = 0; at < word.size(); ++at) {
        const std::string_view name = word.substr(at, 1);
        if (!grammar.nonterminals.contains(name)) continue;
        if (!has_no_spaces && !stands_out(word, at)) continue;
        return fmt::format(
            "{} is read as one terminal, though it holds the name {}; put spaces between symbols, "
            "or quote the terminal",
            quote(word), quote(name));
      }
    }
  }
  return {};
}

}  // namespace

Token unquoted_token(std::string_view text) {
  if (const std::size_t arrow = match(text, kArrows)) return {Kind::arrow, text.substr(0, arrow)};
  if (text.starts_with('|')) return {Kind::bar, text.substr(0, 1)};
  return {Kind::bare, text.substr(0, match_bare(text))};
}

bool starts_definition(std::span<const Token> tokens) {
  return tokens.size() >= 2 && tokens[0].kind == Kind::bare && !tokens[0].is_nothing() &&
         tokens[1].kind == Kind::arrow;
}

void read_line(std::span<const Token> tokens, std::vector<WrittenRule>& rules) {
  if (tokens.empty()) return;
  if (starts_definition(tokens)) {
    rules.push_back({tokens[0].text});
    tokens = tokens.subspan(2);
  } else if (tokens[0].kind != Kind::bar || rules.empty()) {
    refuse("a line must be 'name -> symbols | symbols', or start with | to go on from such a line");
  }
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const Token& token = tokens[i];
    if (token.kind == Kind::arrow) {
      refuse("{} is out of place; give each name its own line, or quote the arrow as a terminal",
             quote(token.text));
    } else if (token.kind == Kind::bar) {
      rules.push_back({rules.back().head});
    } else if (token.kind == Kind::bare && token.text == ";" &&
               starts_definition(tokens.subspan(i + 1))) {
      rules.push_back({tokens[i + 1].text});
      i += 2;
    } else if (!token.is_nothing()) {
      rules.back().body.push_back(token);
    }
  }
}

Grammar grammar_of(const std::vector<WrittenRule>& rules) {
  Grammar grammar = number_symbols(rules);
  grammar.doubt = doubt_about_spaces(rules, grammar);
  return grammar;
}

Grammar Grammar::read(const std::vector<std::string>& lines,
                      const std::function<std::string(std::size_t)>& place) {
  std::vector<WrittenRule> written;
  for (std::size_t line = 0; line < lines.size(); ++line) {
    try {
      read_line(tokens_of(lines[line]), written);
    } catch (const Error& error) {
      refuse("{}: {}", place(line + 1), error.what());
    }
  }
  if (written.empty()) refuse("{}: it has no rule, such as 's -> a s b | c'", place(0));
  return grammar_of(written);
}

Grammar Grammar::from_text(std::string_view text) {
  const std::vector<std::string_view> lines = split(text, '\n');
  return read({lines.begin(), lines.end()}, [](std::size_t line) {
    return line == 0 ? "the grammar" : fmt::format("line {} of the grammar", line);
  });
}

std::string Grammar::text() const {
  std::string text;
  for (const auto& [head, body] : rules) {
    text += names[head] + " ->";
    for (const Symbol symbol : body) {
      const std::string& name = names[symbol];
      const std::string_view mark = name.find('"') == std::string::npos ? "\"" : "'";
      // A terminal that holds both quotes can only have been written bare.
      const bool is_bare = !is_terminal(symbol) || name.find(mark) != std::string::npos;
      text += fmt::format(" {0}{1}{0}", is_bare ? "" : mark, name);
    }
    text += '\n';
  }
  return text;
}

Parameter grammar_parameter() {
  return {.name = "grammar",
          .definition =
              "a file of lines 'name -> symbols | symbols', - for standard input, or the "
              "rules themselves",
          .bounds = {},
          .kind = Parameter::Kind::input};
}

bool holds_arrow(std::string_view text) {
  return std::ranges::any_of(
      kArrows, [&](std::string_view arrow) { return text.find(arrow) != std::string_view::npos; });
}

}  // namespace rankwise::detail::derivations
