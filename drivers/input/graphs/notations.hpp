#pragma once

// Rows that are written otherwise than as a table: in brackets, in a frame, or many on a line.

#include <span>

#include "drivers/input/table.hpp"

namespace rankwise::detail::graph_files {

// Each of these gives nothing unless the whole text is written so.

// `[(0, 1), (1, 2)]`, or `[0, 1]` on each line.
std::optional<std::vector<Table::Row>> bracketed_rows(const Text& text);
// `1-2 2-3`, `a b, b c, c a`, `a -> b, c`, or what nauty's `listg -e` prints.
std::optional<std::vector<Table::Row>> spelled_edges(const Text& text);
// Without Markdown's bars and rules, R's `[1,]` and `[,1]`, or a mark that only ends the lines.
std::optional<Text> unframed(const Text& text);

// `listg -e` does not mark a digraph, but starts every undirected edge at its lower end.
bool are_nauty_arcs(std::span<const Table::Row> rows);
// Such as `|---|---|`.
bool is_rule(std::string_view line);

}  // namespace rankwise::detail::graph_files
