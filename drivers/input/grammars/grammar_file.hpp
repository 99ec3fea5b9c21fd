#pragma once

// A user's grammar in the notation of a textbook, NLTK, BNF, EBNF, Yacc, ANTLR or Lark.

#include <string>
#include <vector>

#include "drivers/input/text.hpp"

namespace rankwise::detail {

struct GrammarFile {
  // With `ebnf`, brackets, `*`, `+` and `?` are operators, and not terminals.
  GrammarFile(const Text& text, bool ebnf);

  std::string plain;                 // as Grammar::text() writes it
  std::vector<std::string> remarks;  // what was skipped, and what may not be meant
  std::string summary;               // for standard error, with the remarks
};

}  // namespace rankwise::detail
