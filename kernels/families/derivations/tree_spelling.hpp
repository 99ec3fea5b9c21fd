#pragma once

#include <functional>
#include <string>
#include <vector>

#include "kernels/model/form.hpp"
#include "kernels/structures/grammars/grammar.hpp"

namespace rankwise::detail::derivations {

// Text in which each rule puts fixed runs of letters around and between its nonterminals.
struct TreeSpelling {
  std::function<std::string(Symbol number)> opening;
  std::function<std::string(Symbol terminal)> terminal;
  std::string before_nonterminal = {};
  std::string closing = {};
  // Each word is followed by a space, and the last of those is dropped.
  bool ends_in_space = true;
};

// Gives the form its `write`, and a way to write whole tiles.
Form with_spelling(Form form, const Grammar& grammar, const TreeSpelling& spelling);

}  // namespace rankwise::detail::derivations
