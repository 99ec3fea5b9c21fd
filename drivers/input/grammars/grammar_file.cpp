#include "drivers/input/grammars/grammar_file.hpp"

#include <algorithm>
#include <utility>

#include "drivers/input/grammars/draft.hpp"
#include "drivers/input/grammars/lexemes.hpp"
#include "drivers/input/names.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace grammar_files {
namespace {

// A title that speaks of the symbols is rather a rule with a slip in it.
void skip_titles(Draft& draft, const Text& text) {
  NameSet symbols = draft.heads();
  for (const WrittenRule& rule : draft.rules) {
    for (const Token& token : rule.body) symbols.insert(token.text);
  }
  for (const auto& [line, words] : draft.titles) {
    const auto known =
        std::ranges::count_if(words, [&](auto word) { return symbols.contains(word); });
    if (symbols.contains(words[0]) || 2 * known > std::ssize(words) ||
        std::ranges::count(words, "|") > 0 ||
        (known > 0 && words.size() > 1 && is_among(words[1], ": = := - > =>"))) {
      text.refuse_at(
          line, "a line must be 'name -> symbols | symbols'; if this is a title, put # before it");
    }
    draft.remarks.push_back(title_remark(line));
  }
}

// A name and its look-alike are one. Terminals are text, so they stay as they are.
void unify_names(Draft& draft) {
  Spellings spellings;
  for (const WrittenRule& rule : draft.rules) spellings.number(rule.head);
  const std::size_t heads = spellings.names.size();
  std::string_view merged;
  const auto unify = [&](std::string_view& name) {
    const std::size_t number = spellings.number(name);
    if (number < heads && spellings.names[number] != name)
      merged = name = draft.keep(spellings.names[number]);
  };
  for (WrittenRule& rule : draft.rules) {
    unify(rule.head);
    for (Token& token : rule.body) {
      if (token.kind == Token::Kind::bare) unify(token.text);
    }
  }
  if (!merged.empty())
    draft.remarks.push_back("merged spellings that look alike, as of " + quote(merged));
  if (std::string remark = spellings.remark_on_alphabets(); !remark.empty())
    draft.remarks.push_back(std::move(remark));
}

void put_start_first(Draft& draft, const Text& text) {
  if (draft.start.empty() || draft.start == draft.rules.front().head) return;
  if (!draft.heads().contains(draft.start))
    text.refuse_at(0, "the start symbol {} has no rule", quote(draft.start));
  std::ranges::stable_partition(draft.rules, [&](auto& rule) { return rule.head == draft.start; });
  draft.remarks.push_back(fmt::format("{} starts, so its rules come first", quote(draft.start)));
}

// The plain notation has no escapes, so it cannot hold every symbol.
void require_plain(const derivations::Grammar& grammar, const Text& text) {
  for (const std::string& name : grammar.names) {
    if (std::ranges::any_of(name, [](unsigned char byte) { return byte < ' '; }))
      text.refuse_at(0, "the symbol {} holds a control character; take it out", quote(name));
  }
  const auto can_be_bare = [](const std::string& name) {
    const Token token = derivations::unquoted_token(name);
    return token.kind == Token::Kind::bare && token.text == name && !token.is_nothing() &&
           name.find_first_of("\"'#") != 0;
  };
  for (const auto& [name, symbol] : grammar.nonterminals) {
    if (!can_be_bare(name))
      text.refuse_at(0, "{} cannot be a nonterminal's name; use letters and digits", quote(name));
  }
  for (const auto& [name, symbol] : grammar.terminals) {
    const bool has_both = name.find('"') != name.npos && name.find('\'') != name.npos;
    if (has_both && (!can_be_bare(name) || grammar.nonterminals.contains(name)))
      text.refuse_at(0, "the terminal {} has both kinds of quote; rename it", quote(name));
  }
}

}  // namespace

NameSet Draft::heads() const {
  NameSet names;
  for (const WrittenRule& rule : rules) names.insert(rule.head);
  return names;
}

bool Draft::has_quotes() const {
  return std::ranges::any_of(rules, [](const WrittenRule& rule) {
    return std::ranges::count(rule.body, Token::Kind::quoted, &Token::kind) > 0;
  });
}

void Draft::remark_on_touching_quotes(std::size_t line) {
  if (std::exchange(has_touching_quotes, true)) return;
  remarks.push_back(
      fmt::format("in line {}, quotes that touch make two terminals, so for a quote inside one, "
                  "use the other kind around it, as in \"it's\"",
                  line));
}

std::size_t quoted_length(std::string_view text, bool has_escapes) {
  for (std::size_t at = 1; at < text.size() && text[at] != '\n'; ++at) {
    if (text[at] == text[0]) return at + 1;
    if (has_escapes && text[at] == '\\') ++at;
  }
  return 0;
}

std::string unescaped(std::string_view terminal) {
  std::string plain;
  for (std::size_t at = 0; at < terminal.size(); ++at) {
    if (terminal[at] == '\\' && terminal.substr(at + 1, 1).find_first_of("\\'\"") == 0) ++at;
    plain += terminal[at];
  }
  return plain;
}

}  // namespace grammar_files

GrammarFile::GrammarFile(const Text& text, bool ebnf) {
  using namespace grammar_files;
  const bool is_plain = !ebnf && has_arrow_lines(text) && dialect_of(text) == Dialect::other;
  Draft draft = is_plain ? read_arrow_lines(text) : read_free_form(text, ebnf);
  if (draft.rules.empty()) text.refuse_at(0, "it has no rule, such as 's -> a s b | c'");
  skip_titles(draft, text);
  unify_names(draft);
  put_start_first(draft, text);
  drop_annotations(draft);
  refuse_ellipses(draft, text);
  if (is_plain) remark_on_operators(draft);
  remark_on_names(draft);
  const derivations::Grammar grammar = derivations::grammar_of(draft.rules);
  require_plain(grammar, text);
  plain = grammar.text();
  remarks = std::move(draft.remarks);
  if (!grammar.doubt.empty()) remarks.insert(remarks.begin(), grammar.doubt);
  summary =
      text.summary(draft.format,
                   fmt::format("{}, {}, {}", amount(grammar.rules.size(), "rule", "rules"),
                               amount(grammar.nonterminals.size(), "nonterminal", "nonterminals"),
                               amount(grammar.terminals.size(), "terminal", "terminals")),
                   remarks);
}

}  // namespace rankwise::detail
