#pragma once

// The sweep is a graph's edges in the order in which a breadth-first search meets them. A tree is a
// binary digit for each, and its code packs the digits four to a symbol, the first in the lowest
// bit. The sweep of K4 is 01 02 03 12 13 23. The path 0 1 2 3 has the digits 1001 01, and the code
// 9 2.

#include <algorithm>
#include <cstdint>
#include <memory>
#include <vector>

#include "kernels/model/family.hpp"
#include "kernels/structures/graphs/graph.hpp"
#include "kernels/tiles/table_cache.hpp"

namespace rankwise::detail::spanning_trees {

inline constexpr std::size_t kDigitsPerSymbol = 4;
inline constexpr Symbol kLargestSymbol = (1 << kDigitsPerSymbol) - 1;

// Sorts a tree's edges, which count from 0, into an object.
class EdgeBits {
 public:
  explicit EdgeBits(std::size_t edges = 0) : words_(edges / 64 + 1) {}

  void add(std::size_t edge) { words_[edge / 64] |= std::uint64_t{1} << edge % 64; }
  bool has(std::size_t edge) const { return (words_[edge / 64] >> edge % 64 & 1) != 0; }
  // The bits of eight edges, from edge 8 index on.
  std::uint8_t octet(std::size_t index) const {
    return static_cast<std::uint8_t>(words_[index / 8] >> index % 8 * 8);
  }
  void write(Object& tree) const;
  std::span<const std::uint64_t> words() const { return words_; }

 private:
  std::vector<std::uint64_t> words_;
};

// Loops are in no tree and bridges are in all, so neither has a digit. What they leave is the core.
// The first vertex of each of its pieces becomes vertex 0, which keeps the trees as they are.
struct Sweep {
  explicit Sweep(std::shared_ptr<const graphs::Graph> whole);

  std::shared_ptr<const graphs::Graph> graph;
  bool has_trees = false;
  Object bridges;

  // The core's vertices are numbered as the search finds them, and each edge has from < to.
  Symbol vertices = 1;
  std::vector<graphs::Graph::Edge> edges;
  Object in_graph;  // for each of those edges, its index in the graph

  std::size_t symbols() const { return (edges.size() + kDigitsPerSymbol - 1) / kDigitsPerSymbol; }
  // The edges among which the tails of this head choose.
  ObjectView edges_after(ObjectView head) const {
    return ObjectView(in_graph).subspan(std::min(head.size() * kDigitsPerSymbol, edges.size()));
  }
  // The edges that these symbols choose, the bridges included.
  void read_head(ObjectView head, EdgeBits& chosen) const;
  void read_symbol(std::size_t index, Symbol symbol, EdgeBits& chosen) const;
  void encode(ObjectView tree, Object& code) const;
  void decode(ObjectView code, Object& tree) const;
};

inline bool digit_at(ObjectView code, std::size_t position) {
  return (code[position / kDigitsPerSymbol] >> position % kDigitsPerSymbol & 1) != 0;
}
inline void flip_digit(Object& code, std::size_t position) {
  code[position / kDigitsPerSymbol] ^= 1 << position % kDigitsPerSymbol;
}

// The indices of the edges at each vertex, ascending and without the loops.
class EdgesAt {
 public:
  EdgesAt(Symbol vertices, const std::vector<graphs::Graph::Edge>& edges);
  ObjectView operator[](Symbol vertex) const {
    return ObjectView(edges_).subspan(starts_[vertex], starts_[vertex + 1] - starts_[vertex]);
  }

 private:
  Object starts_;
  Object edges_;
};

inline Symbol far_end(graphs::Graph::Edge edge, Symbol near) { return edge.from ^ edge.to ^ near; }

// The tree hung from the graph's first vertex. Refuses edges that are not a tree.
Object parents_in(const graphs::Graph& graph, ObjectView tree);

Order sweep_order(const std::shared_ptr<const Sweep>& sweep);
std::unique_ptr<TileStream> sweep_tiles(std::shared_ptr<const Sweep> sweep,
                                        std::function<Object(const BigInt&)> code_at, CacheId id);
Sampler wilson_sampler(const std::shared_ptr<const Sweep>& sweep);
std::vector<Form> text_forms(const std::shared_ptr<const Sweep>& sweep);

}  // namespace rankwise::detail::spanning_trees
