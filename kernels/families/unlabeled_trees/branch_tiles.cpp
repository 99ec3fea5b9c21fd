// Where no table holds what is left of a tree, the head takes another branch, or goes down into the
// last.

#include "kernels/families/unlabeled_trees/branch_tiles.hpp"

#include <optional>
#include <utility>

#include "kernels/families/unlabeled_trees/branch_decoder.hpp"

namespace rankwise::detail::unlabeled {
namespace {

class BranchTiles final : public TileStream {
 public:
  BranchTiles(Branching branching, SizesAtRank sizes_at, CacheId id)
      : branching_(branching),
        sizes_at_(std::move(sizes_at)),
        tails_(branching, id),
        level_(branching.n + 1),
        decoder_(branching.n, tails_) {}

  void seek(const BigInt& position) override {
    walk_.emplace(branching_, sizes_at_(position));
    open_table();
  }

  Tile next(std::size_t most) override {
    if (lane_ == drops_->size()) {
      if (!walk_->change_before(cut_)) return {};
      open_table();
    }
    const std::size_t size = std::min({most, kTileLanes, drops_->size() - lane_});
    return {.size = size,
            .head = head_,
            .tails = drops_,
            .first = std::exchange(lane_, lane_ + size),
            .decoder = branching_.n <= kMostNodesInRows ? &decoder_ : nullptr};
  }

 private:
  // The first node from which all that is left is a forest in a table. The last node is one.
  Symbol find_cut() const {
    const ObjectView sizes = walk_->sizes();
    Symbol node = walk_->in_halves() ? branching_.n / 2 + 2 : 1;
    while (!tails_.holds(sizes.subspan(node))) {
      const bool is_last_branch = node + sizes[node] == sizes[0];
      node += is_last_branch ? 1 : sizes[node];
    }
    return node;
  }

  void open_table() {
    tails_.forget_if_full();
    cut_ = find_cut();
    const ObjectView tail = walk_->sizes().subspan(cut_);
    drops_ = &tails_.table(tail.size(), TailCode::drops);
    lane_ = tails_.lane_of(tail);
    decoder_.open(*walk_, cut_);

    // Of two halves, the first takes the place of the extra root.
    const ObjectView parents = walk_->parents();
    const Symbol root = walk_->in_halves() ? 1 : 0;
    level_[root] = 0;
    head_.resize(cut_ - root);
    for (Symbol node = root + 1; node <= cut_; ++node) {
      level_[node] = level_[parents[node]] + 1;
      head_[node - root - 1] = level_[node - 1] + 1 - level_[node];
    }
  }

  Branching branching_;
  SizesAtRank sizes_at_;
  BranchTails tails_;

  std::optional<BranchWalk<PlainStorage>> walk_;
  Symbol cut_ = 0;
  Object level_;
  Object head_;
  const TailTable* drops_ = nullptr;
  std::size_t lane_ = 0;
  BranchDecoder decoder_;
};

}  // namespace

std::function<std::unique_ptr<TileStream>()> branch_tiles(Branching branching,
                                                          SizesAtRank sizes_at) {
  return [branching, sizes_at = std::move(sizes_at), id = CacheId()] {
    return std::make_unique<BranchTiles>(branching, sizes_at, id);
  };
}

}  // namespace rankwise::detail::unlabeled
