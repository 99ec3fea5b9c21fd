#pragma once

// The pieces of a grammar in which marks need no blanks around them.

#include <cstdint>
#include <string>
#include <vector>

#include "drivers/input/text.hpp"

namespace rankwise::detail::grammar_files {

enum class Dialect : std::uint8_t { other, yacc, antlr };
Dialect dialect_of(const Text& text);

struct Lexeme {
  // A pattern is `[a-z]` or Lark's `/.../`, and an action is code in braces.
  enum class Kind : std::uint8_t { name, quoted, mark, pattern, action };

  Kind kind;
  std::string text;
  std::size_t line;
  bool starts_line = false;
  bool is_attached = false;  // to the one before

  bool is(std::string_view mark) const { return kind == Kind::mark && text == mark; }
  // The marks have a space between.
  bool is_one_of(std::string_view marks) const {
    return kind == Kind::mark && is_among(text, marks);
  }
};

// Without comments, or the code above and below Yacc's grammar.
std::vector<Lexeme> lexemes_of(const Text& text, Dialect dialect, bool has_actions);

}  // namespace rankwise::detail::grammar_files
