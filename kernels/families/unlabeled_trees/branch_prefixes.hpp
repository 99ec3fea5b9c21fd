#pragma once

// The by-branch order as a tree of prefixes. A path is the start of a tree's sizes. Where all that
// is left is one forest, a last child stands for every forest in a table, and its children are the
// table's lanes. So the rooted tree 4311 has the path 4, table_symbol(4), and a lane.

#include <functional>
#include <string_view>

#include "kernels/families/unlabeled_trees/branch_tiles.hpp"

namespace rankwise::detail::unlabeled {

// The table of ranks has n * n / 4 counts of up to 1.6 n bits: 250 MB at this size.
inline constexpr std::int64_t kLargestRankedByBranch = 2000;

// Above every size.
constexpr Symbol table_symbol(Symbol n) { return n + 2; }

Prefixes branch_prefixes(Kind kind, Symbol n, SizesAtRank sizes_at,
                         std::function<BigInt(ObjectView)> rank);

// For Statistic::on_prefixes, from kSmallestTiled nodes on.
std::function<BoundsFunction()> head_bounds(Kind kind, Symbol n, std::string_view statistic);

}  // namespace rankwise::detail::unlabeled
