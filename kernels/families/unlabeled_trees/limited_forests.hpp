#pragma once

// A table of tails that holds only the forests within some limits. As in branch_tails.hpp, it is
// the end of their list: all those whose first tree has at least so many nodes.

#include <cstdint>
#include <vector>

#include "kernels/families/unlabeled_trees/branch_head.hpp"
#include "kernels/tiles/tail_table.hpp"

namespace rankwise::detail::unlabeled {

class LimitedForests {
 public:
  // `head` has the limits on the whole tree.
  LimitedForests(BranchHead head, BranchHead::Forest forest);

  Symbol least_first_size() const { return least_first_size_; }
  Symbol count() const { return static_cast<Symbol>(drops_.size()); }
  const TailTable& drops() const { return drops_; }
  std::span<const std::uint8_t> sizes(Symbol lane) const {
    return std::span(descending_).subspan((count() - 1 - lane) * nodes_, nodes_);
  }

  bool is_before(Symbol lane, ObjectView bound) const {
    return std::ranges::lexicographical_compare(sizes(lane), bound);
  }
  bool reaches(ObjectView bound) const { return count() > 0 && !is_before(count() - 1, bound); }
  // The first lane whose sizes are not before these, or count().
  Symbol lane_from(ObjectView bound) const;

  std::size_t bytes() const { return descending_.capacity() + drops_.bytes(); }
  void charge_to(OnceMap::ByteCount* total) { drops_.charge_to(total); }

 private:
  class Lister;
  explicit LimitedForests(Lister lister);

  std::size_t nodes_;
  Symbol least_first_size_;
  std::vector<std::uint8_t> descending_;  // the sizes of each forest, from the last
  TailTable drops_;
};

}  // namespace rankwise::detail::unlabeled
