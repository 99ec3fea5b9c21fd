#pragma once

// An arborescence's code is the index of each vertex's exit; see RootedDigraph.

#include "kernels/families/arborescences/rooted_digraph.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::arborescences {

// Gives the family its order, tree of prefixes and machine, and `weight` its fold and bounds.
void add_parent_order(Family& family, const SharedDigraph& digraph, const Integers& weights);

// Lets the sandpiles of a connected, undirected graph merge by `grains`, unless it is too wide.
void add_level_machine(Family& family, const graphs::Graph& graph, Symbol sink);

// For each vertex, a number for each of its exits.
using ExitTables = std::vector<Object>;
struct Kernels {
  void (&sum_of_exits)(const ExitTables& terms, const Tile&, Column&);
  // Of tables that hold each parent as a bit.
  void (&leaves)(const ExitTables& parents, const Tile&, Column&);
  void (&height)(const ExitTables& parents, const Tile&, Column&);
  TileKernel grains;
};
extern Dispatched<Kernels()> kernels;

}  // namespace rankwise::detail::arborescences
