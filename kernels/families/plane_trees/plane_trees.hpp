#pragma once

// What the families of trees with ordered children share.

#include <cstdint>
#include <vector>

#include "kernels/families/lattice_paths/content.hpp"
#include "kernels/methods/state_graph/state_graph.hpp"
#include "kernels/model/family.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::plane_trees {

// For objects that are preorder degrees.
trees::Shape degree_shape();
std::shared_ptr<const TreeFolding> degree_folding();
// These follow the default form. A forest of several trees has only the first few.
std::vector<Form> other_forms(const trees::Shape& shape, bool one_tree);
// `degrees`, and the others.
std::vector<Form> degree_forms(bool one_tree);

// A node's backlog is the number of later nodes in preorder whose parents come before it. Node i is
// an ancestor of a later node j just when no node after i, up to j, has a smaller backlog.
//
// The backlog code leaves out the leaves, and so keeps tails short. An inner node is its backlog
// plus 1, and then a 0 for each child that it has beyond `arity`. Paths through this graph are in
// the lexicographic order of the preorder degrees.
//
// With arity 2, the degrees 2 0 2 0 0 have the code 1 1, the degrees 2 2 0 0 0 have 1 2, and
// 3 0 0 0 has 1 0.
struct BacklogGraph {
  struct State {
    Symbol remaining;
    Symbol backlog;  // of the next node
    auto operator<=>(const State&) const = default;
  };

  Symbol length;
  Symbol arity;
  bool widens;  // a node may have more children than `arity`, which is then at least 2

  State start() const { return {length, 0}; }
  std::size_t degree(State state) const {
    return state.backlog + (widens && state.backlog > 0 ? 2 : 1);
  }
  Edge<State> edge(State state, std::size_t index) const {
    const auto backlog = static_cast<Symbol>(index);
    if (backlog > state.backlog) return {0, {state.remaining - 1, backlog}};
    return {backlog + 1, {state.remaining - 1, backlog + arity - 1}};
  }

  void encode(ObjectView degrees, Object& code) const;
  void decode(ObjectView code, Object& degrees) const;
  // Up to the head's last node, whose degree a tail may still widen.
  Margins margins(ObjectView head) const;
  Coding coding() const;
};

// How the kernels that need each node's level are to read a tile.
struct Reading {
  Symbol roots = 0;  // of a forest whose code is its degrees; 0 for the backlog code
  Symbol arity = 1;  // multiplies a sum over inner nodes into one over their children
  // Below the backlog, a symbol may have some bits for its node's children less 1.
  int degree_bits = 0;
};

// Gives a family of forests the backlog code, with degree bits, if its symbols then fit a byte.
Reading code_by_inner_nodes(const lattice_paths::ContentWords& words, Family& family);

struct Kernels {
  void (&height)(const Tile&, Column&, Reading);
  void (&path_length)(const Tile&, Column&, Reading);
  // Over the backlog code.
  TileKernel inner_nodes;
  // Over the levels of all nodes but the root, less 1.
  TileKernel max_children;
  TileKernel level_sum;
};
extern Dispatched<Kernels()> kernels;

// `largest` bounds every level, and every backlog plus 1: it is the largest working value.
Statistic height_of_degrees(Bounds bounds, Reading reading, std::int64_t largest);
Statistic path_length_of_degrees(Bounds bounds, Reading reading, std::int64_t largest);

// The default orders' trees of prefixes, the machines, and the statistics' folds. A forest with
// given degrees has its tree from ContentWords.
void add_forest_folds(Family& family, const lattice_paths::ContentWords& words);
Family with_schroder_prefixes(Symbol n, Family family);
void add_ordered_tree_prefixes(Family& family, Symbol nodes);

}  // namespace rankwise::detail::plane_trees
