#pragma once

// Rows that are written otherwise than as a table: with marks between the ends, or many on a line.

#include <span>

#include "drivers/input/table.hpp"

namespace rankwise::detail::graph_files {

// `1-2 2-3`, `a b, b c, c a`, `a -> b, c`, SciPy's `(0, 1) 5`, or what nauty's `listg -e` prints.
// Nothing unless the whole text is written so.
std::optional<std::vector<Table::Row>> spelled_edges(const Text& text);

// `listg -e` does not mark a digraph, but starts every undirected edge at its lower end.
bool are_nauty_arcs(std::span<const Table::Row> rows);

}  // namespace rankwise::detail::graph_files
