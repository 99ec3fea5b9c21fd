#pragma once

#include <array>

#include "kernels/families/spanning_trees/sweep.hpp"

namespace rankwise::detail::spanning_trees {

// The graph as the vector statistics read it. Vertices here are the graph's own, not the core's.
struct TileGraph {
  // A byte for each symbol.
  using Shuffle = std::array<std::uint8_t, kLargestSymbol + 1>;
  struct Touch {
    std::size_t index;  // of a symbol
    Shuffle edges;      // how many that symbol chooses at the vertex
  };
  struct TailVertex {
    Symbol vertex;
    std::vector<Touch> touches;  // the last first
  };

  TileGraph(std::shared_ptr<const Sweep> swept, const std::vector<std::int64_t>& edge_weights);

  std::shared_ptr<const Sweep> sweep;
  // For each digit, with the last symbol padded.
  std::vector<graphs::Graph::Edge> ends;
  std::vector<std::int64_t> weights;

  std::int64_t bridge_weight = 0;
  Object bridge_degrees;

  // Of the symbols that a tail can hold, from the last one back: the four bytes of their weights
  // that a lane can keep.
  std::array<std::vector<Shuffle>, 4> weight_bytes;
  std::size_t bytes_in_use = 1;
  std::vector<TailVertex> tail_vertices;  // those touched last come first

  std::int64_t head_weight(ObjectView head) const;
  void head_degrees(ObjectView head, Object& degrees) const;
  void head_edges(ObjectView head, std::vector<graphs::Graph::Edge>& edges) const;
};

}  // namespace rankwise::detail::spanning_trees
