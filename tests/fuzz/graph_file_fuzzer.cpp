// A graph survives its plain form.

#include <array>

#include "drivers/input/graphs/graph_file.hpp"
#include "tests/fuzz/readers.hpp"

namespace rankwise::detail {

void try_reader(unsigned choice, const Text& text) {
  // Larger ones are allowed, but a few bytes can claim them, and they would take all the time.
  constexpr Symbol kMostVerticesToCheck = 1000;
  // Each serves as the file's ending too.
  constexpr std::array kFormats = {"",
                                   "edge-list",
                                   "counted-edge-list",
                                   "bipartite-edge-list",
                                   "pairs",
                                   "graph-per-line",
                                   "graph6",
                                   "matrix-market",
                                   "matrix",
                                   "adjlist",
                                   "dimacs",
                                   "dot",
                                   "graphml",
                                   "plain",
                                   "tsplib",
                                   "stp",
                                   "tgf",
                                   "sif",
                                   "cytoscape",
                                   "newick",
                                   "literal",
                                   "neighbour-lists",
                                   "edge-index"};
  const std::string format = kFormats.at(choice / 6 % kFormats.size());
  const GraphFile file(text, "f." + format,
                       {.format = choice % 2 == 0 ? "" : format,
                        .direction = static_cast<GraphOptions::Direction>(choice / 2 % 3)});
  for (std::size_t i = 0; i < file.size(); ++i) {
    const graphs::Graph graph = file.take(i).graph;
    if (graph.vertices > kMostVerticesToCheck) continue;
    try {
      insist(graphs::Graph::from_text(graph.text()) == graph);
    } catch (const Error&) {
      insist(false);
    }
  }
}

}  // namespace rankwise::detail
