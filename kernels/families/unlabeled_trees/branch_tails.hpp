#pragma once

// A by-branch tile's tail is the last few branches of some node, which are its largest. The forests
// that may follow a given branch are the end of the list of all forests of their size, so one table
// for each size holds as much of that end as fits.

#include <array>
#include <cstdint>
#include <vector>

#include "kernels/families/unlabeled_trees/branch_walk.hpp"
#include "kernels/families/unlabeled_trees/forest_counts.hpp"
#include "kernels/tiles/table_cache.hpp"
#include "kernels/tiles/tile.hpp"

namespace rankwise::detail::unlabeled {

// The ways to write a forest as a number for each node, in preorder. Tiles hold `drops`, which
// leave out the first node. `levels` put the branches in canonical order, with the roots at 0.
enum class TailCode : std::uint8_t { drops, levels, sizes, degrees };

// Finds one stream's tables in the cache.
class BranchTails {
 public:
  BranchTails(Branching branching, CacheId id);

  // These take a forest's subtree sizes.
  bool holds(ObjectView forest) const {
    return forest.size() < by_nodes_.size() && forest[0] >= by_nodes_[forest.size()].least;
  }
  std::size_t lane_of(ObjectView forest) const {
    return by_nodes_[forest.size()].lanes - 1 - counts_.after(forest);
  }

  const TailTable& table(std::size_t nodes, TailCode code) {
    const TailTable*& known = by_nodes_[nodes].by_code[static_cast<std::size_t>(code)];
    if (known == nullptr) known = &find_table(nodes, code);
    return *known;
  }
  // No table may be in use.
  void forget_if_full() {
    if (!cache_.renew_if_full()) return;
    for (Forests& forests : by_nodes_) forests.by_code = {};
  }

 private:
  // Those with no tree under `least` nodes.
  struct Forests {
    Symbol least;
    std::size_t lanes;
    std::array<const TailTable*, 4> by_code = {};
  };

  const TailTable& find_table(std::size_t nodes, TailCode code);

  Branching branching_;
  CacheHandle cache_;
  ForestCounts<std::uint64_t> counts_;
  std::vector<Forests> by_nodes_;
};

}  // namespace rankwise::detail::unlabeled
