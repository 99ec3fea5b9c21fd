// A grammar survives its plain notation.

#include "drivers/input/grammars/automaton_file.hpp"
#include "drivers/input/grammars/grammar_file.hpp"
#include "tests/fuzz/readers.hpp"

namespace rankwise::detail {

void try_reader(unsigned choice, const Text& text) {
  if (choice % 16 == 15) return insist(!AutomatonFile(text).automaton.states.empty());
  const std::string plain = GrammarFile(text, choice % 2 == 1).plain;
  try {
    insist(derivations::Grammar::from_text(plain).text() == plain);
  } catch (const Error&) {
    insist(false);
  }
}

}  // namespace rankwise::detail
