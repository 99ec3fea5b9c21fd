// What is read as Newick is a forest in preorder.

#include "drivers/input/graphs/graph_file.hpp"
#include "tests/fuzz/readers.hpp"

namespace rankwise::detail {

void try_reader(unsigned choice, const Text& text) {
  const GraphFile file(text, choice % 3 == 1 ? "f.nwk" : "f",
                       {.format = choice % 3 == 2 ? "newick" : "",
                        .use = choice % 2 == 0 ? GraphUse::tree : GraphUse::graph});
  for (std::size_t i = 0; i < file.size(); ++i) {
    const GraphReading reading = file.take(i);
    if (!reading.summary.starts_with("read f as Newick")) continue;
    Symbol last = 0;
    for (const auto [parent, child] : reading.graph.edges) {
      insist(parent >= 0 && parent < child && last < child && child < reading.graph.vertices);
      last = child;
    }
  }
}

}  // namespace rankwise::detail
