#pragma once

#include <optional>

#include "kernels/families/unlabeled_trees/branch_tails.hpp"
#include "kernels/families/unlabeled_trees/level_rows.hpp"

namespace rankwise::detail::unlabeled {

// Reads the by-branch tiles of one stream, for up to kMostNodesInRows nodes. It does no work until
// a tree is wanted, which no vector statistic does.
class BranchDecoder final : public TileDecoder {
 public:
  BranchDecoder(Symbol n, BranchTails& tails) : n_(n), tails_(tails) {}
  // Null if the tile has none.
  static BranchDecoder* of(const Tile& tile) { return dynamic_cast<BranchDecoder*>(tile.decoder); }

  // The walk's nodes before `cut` are the head.
  void open(const BranchWalk<PlainStorage>& walk, Symbol cut) {
    walk_ = &walk;
    cut_ = cut;
    block_.reset();
  }

  // The tile's table, lane for lane, in any code.
  const TailTable& tails(TailCode code) { return tails_.table(walk_->sizes().size() - cut_, code); }
  // Of the trees in the table's lanes from block * kBlockLanes on.
  const NodeRows& levels(std::size_t block);
  ObjectView object(std::size_t table_lane) override;
  // The same tree as a BranchWalk has it.
  Object sizes(std::size_t table_lane);

 private:
  void read_head();

  std::size_t n_;
  BranchTails& tails_;
  const BranchWalk<PlainStorage>* walk_ = nullptr;
  Symbol cut_ = 0;

  std::optional<std::size_t> block_;  // the one in rows_; none until the head is read
  Surroundings head_;
  std::array<Symbol, kMostNodesInRows> object_ = {};
  NodeRows rows_ = {};
};

}  // namespace rankwise::detail::unlabeled
