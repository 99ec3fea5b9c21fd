// A poset's relations are between its elements, and no name would break a column.

#include "drivers/input/graphs/graph_file.hpp"
#include "drivers/input/poset_file.hpp"
#include "tests/fuzz/readers.hpp"

namespace rankwise::detail {

void try_reader(unsigned choice, const Text& text) {
  const std::string format = choice % 4 == 3 ? "relations" : "";
  if (choice % 8 > 5) {
    const graphs::Graph graph =
        GraphFile(text, "f", {.format = format, .use = GraphUse::poset}).take_only().graph;
    return insist(graph.directed && graph.weights.empty());
  }
  const calc::Poset poset = PosetFile(text, "f", format).poset;
  for (const auto& [lower, upper] : poset.relations)
    insist(lower != upper && lower < poset.names.size() && upper < poset.names.size());
  for (const std::string& name : poset.names) insist(name.find_first_of("\t\n\r") == name.npos);
}

}  // namespace rankwise::detail
