#include "drivers/cli/command.hpp"
#include "drivers/cli/output/streams.hpp"
#include "drivers/input/grammars/automaton_file.hpp"
#include "kernels/structures/grammars/automaton.hpp"

namespace rankwise::detail {
namespace {

using derivations::FiniteAutomaton;

ExitStatus do_automaton(const Request& request) {
  if (request.words.size() != 1)
    refuse("calc automaton takes one GRAMMAR: a file, or rules such as 's -> a s | b'");
  const Input& grammar = request.input(derivations::grammar_parameter(), request.words.front());
  write_out(
      FiniteAutomaton::of(derivations::Grammar::from_text(grammar.content)).minimal().table());
  return ExitStatus::finished;
}

ExitStatus do_regular_grammar(const Request& request) {
  if (request.words.size() != 1)
    refuse("calc grammar takes one AUTOMATON: a file, or - for standard input");
  const AutomatonFile file(Text::read(request.words.front()));
  note(file.summary);
  write_out(file.automaton.grammar());
  return ExitStatus::finished;
}

}  // namespace

std::vector<Command> automaton_commands() {
  return {{.name = "calc automaton",
           .operands = "GRAMMAR",
           .summary = "Print the smallest deterministic automaton of a regular grammar.",
           .option_names = "ebnf",
           .examples = {"'s -> a s | b s | a b'"},
           .run = do_automaton},
          {.name = "calc grammar",
           .operands = "AUTOMATON",
           .summary = "Print a regular grammar for an automaton's table.",
           .option_names = "",
           .examples = {"examples/ends_in_ab.tsv"},
           .run = do_regular_grammar}};
}

}  // namespace rankwise::detail
