#pragma once

// What a notation's reader finds, before the symbols are numbered.

#include <deque>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "drivers/input/text.hpp"
#include "kernels/structures/grammars/notation.hpp"

namespace rankwise::detail::grammar_files {

using derivations::Token;
using derivations::WrittenRule;
using NameSet = std::set<std::string_view>;

// Its views lead into the Text or into `kept`, so it can be moved but not copied.
struct Draft {
  // A line above the rules.
  struct Title {
    std::size_t line;
    std::vector<std::string_view> words;
  };

  std::string_view keep(std::string text) { return kept.emplace_back(std::move(text)); }
  NameSet heads() const;
  bool has_quotes() const;
  // Of the first `'it''s'`, which is one terminal in Pascal and SQL.
  void remark_on_touching_quotes(std::size_t line);

  std::string_view format = "a grammar";
  std::vector<WrittenRule> rules = {};
  std::string start = {};                // if it is not the first head
  std::optional<NameSet> declared = {};  // the terminals, where the notation lists them
  std::vector<Title> titles = {};
  std::vector<std::string> remarks = {};
  bool has_touching_quotes = false;
  std::deque<std::string> kept = {};
};

// A definition on each line, with an arrow, and blanks between its symbols.
bool has_arrow_lines(const Text& text);
Draft read_arrow_lines(const Text& text);

// Definitions that may be folded anywhere: EBNF, Yacc, ANTLR and Lark.
Draft read_free_form(const Text& text, bool ebnf);

// Of the quoted terminal that the text starts with; 0 if it does not end on its line.
std::size_t quoted_length(std::string_view text, bool has_escapes);
// `\'` and `\\` lose a backslash, and `\n` stays as it is written.
std::string unescaped(std::string_view terminal);

// Drops probabilities, and words for the empty alternative, where that reading is plain.
void drop_annotations(Draft& draft);
// Such as `0 | 1 | ... | 9`.
void refuse_ellipses(const Draft& draft, const Text& text);
// Of terminals that look like something else.
void remark_on_operators(Draft& draft);
void remark_on_names(Draft& draft);

}  // namespace rankwise::detail::grammar_files
