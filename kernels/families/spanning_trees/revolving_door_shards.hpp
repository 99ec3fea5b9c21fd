#pragma once

// The shards of the revolving door. Result files depend on their definition, which is in
// docs/graphs.md.

#include <cstdint>

#include "kernels/base/big.hpp"
#include "kernels/structures/graphs/graph.hpp"

namespace rankwise::detail::spanning_trees {

// What is left of a graph after contracting and deleting some edges.
struct Minor {
  explicit Minor(const graphs::Graph& whole);

  // The contracted edges, and each other one that closes no cycle with those before it.
  Object first_tree() const;

  graphs::Graph graph;
  Object numbers;  // of its edges in the whole graph, ascending
  Object contracted;
  Symbol highest_number;
};

class DoorShards {
 public:
  DoorShards(const graphs::Graph& graph, std::uint64_t trees_per_shard);

  const BigInt& count() const { return count_; }
  struct Shard {
    Minor minor;
    BigInt trees;  // at least one
  };
  Shard operator[](BigInt shard) const;

 private:
  Minor whole_;
  BigInt trees_;
  BigInt count_;
};

}  // namespace rankwise::detail::spanning_trees
