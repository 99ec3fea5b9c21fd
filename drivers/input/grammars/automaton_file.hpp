#pragma once

#include <string>

#include "drivers/input/text.hpp"
#include "kernels/structures/grammars/automaton.hpp"

namespace rankwise::detail {

// An automaton's table, as `calc automaton` prints it or a spreadsheet saves it.
struct AutomatonFile {
  explicit AutomatonFile(const Text& text);

  derivations::FiniteAutomaton automaton;
  std::string summary;  // for standard error
};

}  // namespace rankwise::detail
