#pragma once

// What a family of trees tells the engine, so that it can run a user's fold over them: the shape of
// each object and, if it can, which of a tile's trees differ only in their last branch. A branch is
// a node with all that is below it, and the last is one that ends the preorder.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "kernels/base/object.hpp"
#include "kernels/tiles/tile.hpp"

namespace rankwise::detail {

struct TreeOutline {
  Object levels;                       // in preorder, with the root at 0
  std::vector<std::uint8_t> is_right;  // for each node of a binary tree; else empty
  Object scratch;                      // for the function that writes it
};

// Consecutive lanes of a tile whose trees have the same head, which is all but the last branch.
struct BranchRun {
  std::size_t lane;
  std::size_t count;
  std::size_t head;  // in BranchRuns::heads
  Symbol nodes;      // of each last branch
  // The branches' places among all of their size: those in `places`, or else from `first` on.
  std::size_t first = 0;
  const std::uint32_t* places = nullptr;
};

struct BranchRuns {
  std::vector<BranchRun> runs;
  // The levels of each head, and then that of the last branch's root.
  ObjectList heads;
  // Some of the branches would have been larger, had that been allowed.
  bool wants_larger = false;
};

// For trees whose children have no order, so that a branch is any unlabeled rooted tree. Any number
// of threads may call it.
class Branches {
 public:
  static constexpr Symbol kMostNodes = 17;
  virtual ~Branches() = default;

  virtual std::size_t count(Symbol nodes) const = 0;
  // Gives the levels of each, in the order of their places, while visit() returns true.
  virtual void each(Symbol nodes, const std::function<bool(ObjectView)>& visit) const = 0;
  // Into runs whose branches have at most so many nodes, valid as long as the tile. It returns
  // false for a tile that it cannot split.
  virtual bool split(const Tile& tile, Symbol most_nodes, BranchRuns& out) const = 0;
};

struct TreeFolding {
  // Overwrites the outline. Every object has a root.
  std::function<void(ObjectView object, TreeOutline&)> outline;
  std::shared_ptr<const Branches> branches = {};
  // With the root and the order of children that branches and runs have. It takes longer, but a
  // fold that rounds then does the same steps with and without tables.
  std::function<void(ObjectView object, TreeOutline&)> tabulated_outline = {};
  // Quicker tiles of the whole family's default order, for a job that reads only tabulated folds.
  std::function<std::unique_ptr<TileStream>()> tiles = {};
};

// Marks a statistic as a fold that is tabulated on the family's branches.
struct TreeFold {
  // For a real one: its value from `outline`, which may differ from the usual only by rounding.
  std::function<std::int64_t(ObjectView)> in_other_order = {};
};

}  // namespace rankwise::detail
