#pragma once

// The sizes that may stand above an edge list: `N`, `N M`, `N N M`, or N and M on a line each.

#include "drivers/input/graphs/formats.hpp"

namespace rankwise::detail::graph_files {

struct EdgeSizes {
  std::size_t line;
  Symbol vertices;
};

// Whether the first row would be taken for them, or refused as doubtful.
bool may_be_edge_sizes(Rows rows);

// Takes them off `rows` if they are there, as they must be if `promised`.
std::optional<EdgeSizes> take_edge_sizes(Rows& rows, bool promised, const Source& source);

// Adds the vertices that no edge meets.
void add_declared_vertices(const EdgeSizes& sizes, Rows rows, Labels& labels, const Text& text);

}  // namespace rankwise::detail::graph_files
