#pragma once

// Ordered trees with n + 1 leaves and no node of one child (OEIS A001003).

#include <vector>

#include "kernels/base/lazy.hpp"
#include "kernels/families/plane_trees/plane_trees.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::plane_trees::schroder {

inline constexpr std::int64_t kLargestRanked = 1500;  // the Completions take about 300 MB

// Entry [r][b] counts the ways to add r more leaves where the backlog is b, from 1 to n - r. Each
// leaf leads to any backlog from 1 to b + 1, and to b + 1 in two ways.
using Completions = std::vector<std::vector<BigInt>>;

Order lex_order(const BacklogGraph& graph, const Lazy<Completions>& completions);
// Writes the degrees of the trees in that order's tiles.
LineWriter lex_line_writer(const BacklogGraph& graph);

Order gray_order(const BacklogGraph& graph, const Lazy<Completions>& completions);
// That order's own code gives each binary node its right depth, plus this if its right link is
// white.
inline constexpr Symbol kWhite = 64;
// A Recode from there.
extern Dispatched<void(const Tile&, TailTable&, std::size_t)> backlogs_of_colored_depths;

}  // namespace rankwise::detail::plane_trees::schroder
