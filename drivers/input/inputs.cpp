#include "drivers/input/inputs.hpp"

#include <filesystem>

#include "drivers/input/graphs/graph_file.hpp"
#include "drivers/input/weights.hpp"
#include "kernels/structures/grammars/grammar.hpp"

namespace rankwise::detail {

Input read_grammar(const std::string& typed, void (*warn)(std::string_view)) {
  using derivations::Grammar;
  const auto as_input = [&](const Grammar& grammar, bool from_file) {
    if (warn != nullptr && !grammar.doubt.empty()) warn(grammar.doubt);
    return Input{typed, grammar.text(), from_file};
  };
  if (std::error_code ignored;
      derivations::holds_arrow(typed) && !std::filesystem::exists(typed, ignored)) {
    return as_input(Grammar::from_text(typed), false);
  }
  const Text text = Text::read(typed);
  return as_input(Grammar::read(text.lines, std::bind_front(&Text::place, &text)), true);
}

Input read_input(const Parameter& parameter, const std::string& typed) {
  if (parameter.name == "grammar") return read_grammar(typed);
  if (parameter.name == "poset") {
    if (is_typed_graph(typed)) return {typed, typed};
    return {typed, read_graph(typed, {.direction = GraphOptions::Direction::directed}).graph.text(),
            true};
  }
  if (parameter.name == "graph") {
    if (is_typed_graph(typed)) return {typed, typed};
    const GraphReading reading = read_graph(typed);
    if (!reading.weights_fault.empty()) refuse("{}", reading.weights_fault);
    return {typed, reading.graph.text(), true};
  }
  const bool is_list = typed != "-" && typed.find_first_not_of("0123456789,-") == std::string::npos;
  if (std::error_code ignored; is_list && !std::filesystem::exists(typed, ignored)) {
    return {typed, typed};
  }
  return {typed, read_weights(Text::read(typed)), true};
}

}  // namespace rankwise::detail
