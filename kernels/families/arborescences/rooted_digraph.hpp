#pragma once

// A digraph as each vertex's choices of a parent. The vertices other than the root keep their order
// and count from 0, and the root comes last. Loops are left out, and an undirected edge is two
// arcs.

#include <memory>
#include <span>
#include <vector>

#include "kernels/base/big.hpp"
#include "kernels/structures/graphs/graph.hpp"

namespace rankwise::detail::arborescences {

struct RootedDigraph {
  static constexpr std::int64_t kLargest = 2000;

  struct Exit {
    Symbol parent;
    Symbol number;  // of its arc or edge, from 1
  };

  // `root` counts from 1. With `toward`, an arc leads from a child to its parent.
  RootedDigraph(const graphs::Graph& graph, std::int64_t root, bool toward);

  Symbol root() const { return static_cast<Symbol>(exits.size()); }
  Symbol in_graph(Symbol vertex) const {
    return vertex == root() ? given_root : vertex + (vertex < given_root ? 0 : 1);
  }

  // By the matrix-tree theorem, with the first vertices merged into their `ends`: into later
  // vertices, or the root.
  BigInt count_arborescences(ObjectView ends = {}) const;
  // The index of each vertex's exit. Refuses arcs that are no arborescence.
  Object exits_of(ObjectView arcs) const;
  void write_arcs(ObjectView chosen_exits, Object& arcs) const;

  Symbol given_root;                     // from 0
  std::vector<std::vector<Exit>> exits;  // by their numbers
};

using SharedDigraph = std::shared_ptr<const RootedDigraph>;

}  // namespace rankwise::detail::arborescences
