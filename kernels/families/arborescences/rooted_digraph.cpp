#include "kernels/families/arborescences/rooted_digraph.hpp"

#include <algorithm>

#include "kernels/base/error.hpp"
#include "kernels/model/family.hpp"
#include "kernels/structures/exact/flint_integer.hpp"

// After gmpxx.h, since FLINT defines macros with common names.
#include <flint/fmpz_mat.h>

namespace rankwise::detail::arborescences {

RootedDigraph::RootedDigraph(const graphs::Graph& graph, std::int64_t root, bool toward)
    : given_root(static_cast<Symbol>(root - 1)) {
  if (root > graph.vertices)
    refuse("there is no vertex {}; the graph has {}, numbered from 1", root, graph.vertices);
  require_size(graph.vertices, kLargest, "a rooted digraph's number of vertices");
  exits.resize(graph.vertices - 1);
  const auto renumbered = [&](Symbol vertex) {
    return vertex == given_root ? graph.vertices - 1 : vertex - (vertex < given_root ? 0 : 1);
  };
  Symbol number = 0;
  const auto add = [&](Symbol child, Symbol parent) {
    if (child != parent && child != given_root)
      exits[renumbered(child)].push_back({renumbered(parent), number});
  };
  for (const auto [from, to] : graph.edges) {
    ++number;
    if (toward || !graph.directed) add(from, to);
    if (!toward || !graph.directed) add(to, from);
  }
}

BigInt RootedDigraph::count_arborescences(ObjectView ends) const {
  const auto merged = static_cast<Symbol>(ends.size());
  fmpz_mat_t laplacian;
  fmpz_mat_init(laplacian, root() - merged, root() - merged);
  const auto add = [&](Symbol row, Symbol column, slong amount) {
    fmpz* const entry = fmpz_mat_entry(laplacian, row - merged, column - merged);
    fmpz_add_si(entry, entry, amount);
  };
  for (Symbol vertex = merged; vertex < root(); ++vertex) {
    for (const Exit exit : exits[vertex]) {
      const Symbol end = exit.parent < merged ? ends[exit.parent] : exit.parent;
      add(vertex, vertex, 1);
      if (end != root()) add(vertex, end, -1);
    }
  }
  BigInt count = from_flint([&](fmpz* determinant) { fmpz_mat_det(determinant, laplacian); });
  fmpz_mat_clear(laplacian);
  return count;
}

// An undirected edge has no child until one of its ends is reached, so they grow from the root.
Object RootedDigraph::exits_of(ObjectView arcs) const {
  if (std::ranges::adjacent_find(arcs, std::greater_equal()) != arcs.end())
    refuse("its numbers must ascend");
  std::vector<std::vector<std::pair<Symbol, Symbol>>> children(root() + 1);
  for (Symbol vertex = 0; vertex < root(); ++vertex) {
    for (Symbol index = 0; index < std::ssize(exits[vertex]); ++index) {
      const Exit exit = exits[vertex][index];
      if (std::ranges::binary_search(arcs, exit.number))
        children[exit.parent].emplace_back(vertex, index);
    }
  }
  Object chosen(root(), -1);
  Object reached = {root()};
  for (std::size_t next = 0; next < reached.size(); ++next) {
    for (const auto& [child, index] : children[reached[next]]) {
      if (chosen[child] >= 0) continue;
      chosen[child] = index;
      reached.push_back(child);
    }
  }
  if (const auto apart = std::ranges::find(chosen, -1); apart != chosen.end())
    refuse("its arcs do not join vertex {} to the root",
           in_graph(static_cast<Symbol>(apart - chosen.begin())) + 1);
  return chosen;
}

void RootedDigraph::write_arcs(ObjectView chosen_exits, Object& arcs) const {
  arcs.resize(exits.size());
  for (std::size_t vertex = 0; vertex < exits.size(); ++vertex)
    arcs[vertex] = exits[vertex][chosen_exits[vertex]].number;
  std::ranges::sort(arcs);
}

}  // namespace rankwise::detail::arborescences
