#pragma once

// What a part of a literal may be in a graph: a vertex, an edge, a record, or a list of them.

#include <map>

#include "drivers/input/graphs/formats.hpp"

namespace rankwise::detail::graph_files {

using Literals = std::vector<Literal>;

// `(0,1)` and `(0, 1)` are one vertex.
std::string vertex_name(Literal literal);

// Mathematica's `1 <-> 2` and `DirectedEdge[1, 2]`.
struct Link {
  Literal::Pair ends;
  bool is_arc;
};
std::optional<Link> link_in(Literal item);

// Cytoscape's JSON keeps each record's fields under `data`.
std::map<std::string, Literal> fields_of(Literal dictionary);
// The first of these names, which have a space between, that is a field.
std::optional<Literal> field_named(const std::map<std::string, Literal>& fields,
                                   std::string_view names);

// pandas keeps a column as a dictionary, by the rows' numbers.
Literals cells_in(Literal column);

bool are_lists(const Literals& items);
bool are_edges(const Literals& items);
// As `[[1, 2, 3], [(1, 2), (2, 3)]]`.
bool are_vertices_and_edges(const Literals& items);

// Lists whose i-th has the neighbours of vertex i, as igraph, GAP and Sage's posets have them.
struct NeighbourLists {
  explicit NeighbourLists(const Literals& lists);

  std::vector<std::pair<std::int64_t, std::int64_t>> arcs;  // from a list's place, counted from 0
  std::optional<std::int64_t> first;                        // 0 or 1, if the numbers tell
  Likeness likeness = Likeness::no;
};

}  // namespace rankwise::detail::graph_files
