#pragma once

// A context-free grammar as its author wrote it, and the trees that its rules spell. A tree is kept
// as the numbers of its rules in preorder, which is its leftmost derivation.

#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "kernels/base/object.hpp"
#include "kernels/model/arguments.hpp"

namespace rankwise::detail::derivations {

struct Rule {
  Symbol head;
  Object body;
};

struct Grammar {
  static constexpr Symbol kStart = 0;
  using Index = std::map<std::string, Symbol, std::less<>>;

  // `place` names a line, counted from 1, in a refusal; line 0 is the whole text.
  static Grammar read(const std::vector<std::string>& lines,
                      const std::function<std::string(std::size_t)>& place);
  static Grammar from_text(std::string_view text);
  // Canonical: a line for each rule.
  std::string text() const;

  bool is_terminal(Symbol symbol) const { return symbol >= std::ssize(nonterminals); }
  const Rule& rule(Symbol number) const { return rules[number - 1]; }

  std::vector<std::string> names;  // of the symbols, nonterminals first
  Index nonterminals;
  Index terminals;
  std::vector<Rule> rules;
  std::string doubt;  // that the text means what its author did; mostly empty
};

Parameter grammar_parameter();
bool holds_arrow(std::string_view text);

}  // namespace rankwise::detail::derivations
