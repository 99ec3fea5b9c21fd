#include "drivers/input/inputs.hpp"

#include <filesystem>

#include "drivers/input/grammars/grammar_file.hpp"
#include "drivers/input/graphs/graph_file.hpp"
#include "drivers/input/literal.hpp"
#include "drivers/input/weights.hpp"
#include "kernels/base/words.hpp"
#include "kernels/structures/grammars/grammar.hpp"

namespace rankwise::detail {
namespace {

bool names_a_file(const std::string& typed) {
  std::error_code ignored;
  return typed == "-" || std::filesystem::exists(typed, ignored);
}

}  // namespace

InputReading read_grammar(const std::string& typed, bool ebnf) {
  const bool has_rules = derivations::holds_arrow(typed) || typed.find(": ") != typed.npos ||
                         typed.find("= ") != typed.npos;
  if (has_rules && !names_a_file(typed)) {
    const GrammarFile grammar(Text::from_bytes("the grammar", typed), ebnf);
    // With --ebnf, what was typed does not say all.
    return {{typed, grammar.plain, ebnf}, join(grammar.remarks, "; ")};
  }
  const GrammarFile grammar(Text::read(typed), ebnf);
  return {{typed, grammar.plain, true}, grammar.summary};
}

InputReading read_weights(const std::string& typed) {
  if (!names_a_file(typed)) {
    if (typed.find_first_not_of("0123456789,-") == typed.npos) return {{typed, typed}};
    if (typed.find_first_not_of("0123456789,-+; ") == typed.npos || Literal(typed).bracket() != 0) {
      const std::string list = Literal(typed).bracket() == 0 ? '[' + typed + ']' : typed;
      const std::string weights = WeightList(Text::from_bytes("the weights", list)).weights;
      return {{typed, weights}};
    }
  }
  const WeightList list(Text::read(typed));
  return {{typed, list.weights, true}, list.summary};
}

Input read_input(const Parameter& parameter, const std::string& typed) {
  if (parameter.name == "grammar") return read_grammar(typed, false).input;
  if (parameter.name != "graph" && parameter.name != "poset") return read_weights(typed).input;
  if (is_typed_graph(typed)) return {typed, typed};
  const bool is_poset = parameter.name == "poset";
  const GraphReading reading =
      read_graph(typed, {.use = is_poset ? GraphUse::poset : GraphUse::graph});
  if (!is_poset && !reading.weights_fault.empty()) refuse("{}", reading.weights_fault);
  return {typed, reading.graph.text(), true};
}

}  // namespace rankwise::detail
