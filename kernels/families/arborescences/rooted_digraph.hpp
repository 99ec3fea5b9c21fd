#pragma once

// A digraph as each vertex's choices of a parent. The vertices other than the root keep their order
// and count from 0, and the root comes last. Loops are left out, and an undirected edge is two
// arcs.

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "kernels/base/big.hpp"
#include "kernels/base/random.hpp"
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

  // By the matrix-tree theorem.
  BigInt count_arborescences() const;
  // The first vertices are merged into their `ends`: into later vertices, or the root. For each
  // vertex after the next one, and then the root, the ways to finish if the next one leads there.
  // There must be some way.
  std::vector<BigInt> completions_by_end(ObjectView ends) const;
  // Whether every vertex has a path to the root.
  bool has_arborescences() const;
  // Wilson's algorithm: loop-erased random walks, from each vertex until they meet the tree. They
  // are quick if each vertex has as many arcs in as out, and else may take exponential time.
  void sample(Random& random, Object& arcs) const;
  // The index of each vertex's exit. Refuses arcs that are no arborescence.
  Object exits_of(ObjectView arcs) const;
  void write_arcs(ObjectView chosen_exits, Object& arcs) const;

  Symbol given_root;                     // from 0
  std::vector<std::vector<Exit>> exits;  // by their numbers
};

// Whether each vertex has as many arcs in as out.
bool is_balanced(const graphs::Graph& graph);

using SharedDigraph = std::shared_ptr<const RootedDigraph>;

// A family's count. That of an undirected graph is found by sparse elimination.
std::function<BigInt()> arborescence_count(const graphs::Graph& graph,
                                           const SharedDigraph& digraph);

}  // namespace rankwise::detail::arborescences
