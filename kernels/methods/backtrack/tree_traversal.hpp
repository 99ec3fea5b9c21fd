#pragma once

// Positions inside the shards of a search tree. A position is a shard's number, followed by the
// binary code of the path from that shard's prefix, followed by zeros. Each step of the path codes
// its place among the node's k children that place() accepts, in the truncated binary code: with
// 2^d <= k < 2^(d+1), the first 2^(d+1) - k children get d bits, and the others d + 1. Three
// children are 0, 10 and 11, and an only child has no bits. So every subtree is an interval, every
// position lies in a child, and halving an interval cuts the tree near its top.
//
// Result files hold these positions, so what a built-in tree accepts may never change.

#include <memory>

#include "kernels/methods/backtrack/subtree_tiles.hpp"

namespace rankwise::detail::backtrack {

// Enough for any path, if no node has more children than there are symbols.
std::size_t bits_for_paths(std::size_t length, std::uint64_t symbols);

// `guide` is a tree of its own, on which the positions are worked out.
std::unique_ptr<Traversal> traverse_tree(std::unique_ptr<SubtreeTiles> tiles,
                                         std::unique_ptr<SearchTree> guide,
                                         Lazy<PrefixShards> shards, std::size_t length,
                                         std::size_t bits);

}  // namespace rankwise::detail::backtrack
