#pragma once

#include <cstdint>
#include <vector>

#include "kernels/methods/backtrack/search_tree.hpp"

namespace rankwise::detail::backtrack {

// Prefixes in lexicographic order, such that each object begins with exactly one. Result files
// count them, so neither this list nor what a built-in tree prunes while it is made may ever
// change. docs/graphs.md defines both.
class PrefixShards {
 public:
  // The empty prefix alone.
  PrefixShards() : leaves_{0} {}
  // A tree whose steps are slow has a `step_cost` above 1, and is explored that much less.
  PrefixShards(SearchTree& tree, std::size_t length, std::uint64_t step_cost);

  std::size_t size() const { return leaves_.size(); }
  Object operator[](std::size_t shard) const { return prefix_of(leaves_[shard]); }

 private:
  class Splitter;
  // Node 0 is the empty prefix. Siblings are consecutive.
  struct Node {
    std::uint32_t parent = 0;
    Symbol symbol = 0;
    std::uint32_t first_child = 0;  // 0 until it is split
    std::uint32_t children = 0;
  };

  Object prefix_of(std::uint32_t node) const;

  std::vector<Node> nodes_{1};
  std::vector<std::uint32_t> leaves_;
};

}  // namespace rankwise::detail::backtrack
