#include "kernels/families/unlabeled_trees/limited_forests.hpp"

#include <array>
#include <ranges>
#include <utility>

namespace rankwise::detail::unlabeled {

// Lists forests from the last, and stops before the first size of tree that would overfill it.
class LimitedForests::Lister {
 public:
  Lister(BranchHead head, BranchHead::Forest forest) : nodes(forest.nodes), head_(std::move(head)) {
    head_.place_root_over(forest);
    head_.each_size(1, [&](Symbol size) {
      const std::size_t before = sizes.size();
      if (extend(1, size)) return true;
      sizes.resize(before);
      least_first_size = size + 1;
      return false;
    });
    sizes.shrink_to_fit();
  }

  Symbol nodes;
  Symbol least_first_size = 1;
  std::vector<std::uint8_t> sizes;
  std::vector<std::uint8_t> drops;  // of each node

 private:
  static constexpr std::size_t kMostCells = 1 << 17;
  // Several limits together can leave many dead ends.
  static constexpr std::size_t kMostSteps = 4 * kMostCells;

  bool extend(Symbol node, Symbol size) {
    head_.place(node, size);
    size_of_[node - 1] = static_cast<std::uint8_t>(size);
    if (node == nodes) {
      sizes.insert(sizes.end(), size_of_.begin(), size_of_.begin() + nodes);
      drops.insert(drops.end(), drop_of_.begin(), drop_of_.begin() + nodes);
      return sizes.size() <= kMostCells;
    }
    drop_of_[node] = static_cast<std::uint8_t>(head_.drop(node + 1));
    bool fits = ++steps_ <= kMostSteps;
    head_.each_size(node + 1, [&](Symbol next) { return fits = fits && extend(node + 1, next); });
    return fits;
  }

  BranchHead head_;
  std::array<std::uint8_t, kDeepestTail> size_of_ = {};
  std::array<std::uint8_t, kDeepestTail> drop_of_ = {};
  std::size_t steps_ = 0;
};

LimitedForests::LimitedForests(BranchHead head, BranchHead::Forest forest)
    : LimitedForests(Lister(std::move(head), forest)) {}

LimitedForests::LimitedForests(Lister lister)
    : nodes_(lister.nodes),
      least_first_size_(lister.least_first_size),
      descending_(std::move(lister.sizes)),
      drops_(descending_.size() / nodes_, nodes_ - 1, lister.nodes) {
  const std::size_t lanes = drops_.size();
  for (std::size_t node = 1; node < nodes_; ++node) {
    auto* const row = drops_.row_to_fill<std::uint8_t>(node - 1);
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      row[lane] = lister.drops[(lanes - 1 - lane) * nodes_ + node];
    }
  }
}

Symbol LimitedForests::lane_from(ObjectView bound) const {
  if (count() == 0 || !is_before(0, bound)) return 0;
  const auto lanes = std::views::iota(Symbol{0}, count());
  const auto before = [&](Symbol lane) { return is_before(lane, bound); };
  return static_cast<Symbol>(std::ranges::partition_point(lanes, before) - lanes.begin());
}

}  // namespace rankwise::detail::unlabeled
