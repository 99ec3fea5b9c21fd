#pragma once

// The steps from a grammar's plain notation to a Grammar, for readers of other notations.

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "kernels/structures/grammars/grammar.hpp"

namespace rankwise::detail::derivations {

struct Token {
  enum class Kind : std::uint8_t { bare, quoted, bar, arrow };
  Kind kind;
  std::string_view text;

  bool is_nothing() const { return text.empty() || (kind == Kind::bare && is_epsilon()); }
  bool is_epsilon() const { return text == "ε" || text == "ϵ"; }
};

struct WrittenRule {
  std::string_view head;
  std::vector<Token> body = {};
};

// A word, an arrow or a bar at the start of the text. Empty at a blank.
Token unquoted_token(std::string_view text);
bool starts_definition(std::span<const Token> tokens);
// Adds the rules of a definition, or of a line that starts with a bar.
void read_line(std::span<const Token> tokens, std::vector<WrittenRule>& rules);
// A bare symbol that heads no rule is a terminal.
Grammar grammar_of(const std::vector<WrittenRule>& rules);

}  // namespace rankwise::detail::derivations
