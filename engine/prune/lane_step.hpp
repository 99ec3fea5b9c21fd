#pragma once

// The vector code of the search in lanes: one batch of nodes goes one depth down.

#include <cstddef>
#include <vector>

#include "engine/prune/lane_plan.hpp"
#include "kernels/tiles/column.hpp"
#include "kernels/tiles/dispatched.hpp"

namespace rankwise::detail {

// A step takes parents until it has this many children.
inline constexpr std::size_t kBatchNodes = 256;
// Its last parent may add a child for each value, and whole vectors are written.
inline constexpr std::size_t kBatchRoom = kBatchNodes + masks::kBits<LanePlan::Mask> + 16;

// The open nodes of one depth, in the order's sequence, as the columns that its Step keeps. Each
// has an open value, unless it is a leaf.
struct NodeQueue {
  static constexpr std::size_t kStride = 2 * kBatchNodes + kBatchRoom;

  explicit NodeQueue(std::size_t columns) : words(columns * kStride) {}

  std::size_t size() const { return end - begin; }
  LanePlan::Word* column(std::size_t index) { return words.data() + index * kStride; }

  std::vector<LanePlan::Word> words;
  std::size_t begin = 0;
  std::size_t end = 0;
};

// Takes the first nodes of `parents`, and appends their surviving children, which are of this
// depth, to a queue with kBatchRoom after its end. At depth 0 it makes the root instead. `scratch`
// has kBatchRoom words for each column of the plan. Returns the number of children tried.
extern Dispatched<std::size_t(const LanePlan& plan, std::size_t depth, NodeQueue& parents,
                              NodeQueue& children, LaneMemory& scratch)>
    advance_nodes;

}  // namespace rankwise::detail
