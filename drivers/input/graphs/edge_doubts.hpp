#pragma once

// Signs that a file holds more than the edges that were read from it.

#include "drivers/input/graphs/edge_columns.hpp"

namespace rankwise::detail::graph_files {

// Refuses rows that seem to hold several edges each, or ends that are pieces of some notation.
void require_one_edge_a_row(const EdgeColumns& columns, const Text& text);
// Refuses what may be points, a footer, or several graphs.
void require_only_edges(const EdgeColumns& columns, const Text& text);

// Such as `end`, `Total,4` or `Source: survey`, if it comes last and its first cell is new.
bool may_be_footer(const Table::Row& row);

// Of comments that give another number of vertices.
void check_comments(Listing& listing, const Source& source);

}  // namespace rankwise::detail::graph_files
