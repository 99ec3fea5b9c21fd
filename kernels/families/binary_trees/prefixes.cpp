#include <bit>

#include "kernels/families/binary_trees/binary_trees.hpp"
#include "kernels/families/dyck/bit_prefixes.hpp"
#include "kernels/methods/appending/appending_tree.hpp"

namespace rankwise::detail::binary_trees {
namespace {

// Each bit of the word fills a slot: a 1 with a node, and a 0 with nothing.
struct NodesSoFar {
  dyck::LeadingOnes::State bits;
  std::int64_t slot = 0;  // the depth of the next slot; no slot that waits is deeper
  std::int64_t height = 0;
  std::int64_t path_length = 0;
  std::int64_t leaves = 0;

  // The latest node counts among the later ones until both its slots are filled.
  Bounds all_leaves() const {
    const std::int64_t latest = one_if(bits.fall < 2);
    return {leaves + one_if(bits.ones + latest > 0),
            leaves + latest + std::min(bits.ones, (bits.ones + bits.level + 1) / 2)};
  }
};

template <class Bound>
BoundsMaker bounds_by_nodes(const dyck::LeadingOnes& rule, Bound bound) {
  return along_path(
      NodesSoFar{rule.start()},
      [slots = dyck::NestedCount()](NodesSoFar& so_far, ObjectView word) mutable {
        if (word.back() == 1) {
          so_far.height = std::max(so_far.height, so_far.slot + 1);
          so_far.path_length += so_far.slot;
        } else {
          so_far.leaves += one_if(so_far.bits.fall == 1);
        }
        so_far.slot = slots.follow(word, [](std::int64_t depth) { return depth + 1; });
        dyck::LeadingOnes::append(so_far.bits, word.back());
      },
      [bound](const NodesSoFar& so_far, ObjectView) { return bound(so_far); });
}

}  // namespace

Family with_prefixes(Symbol n, Family family) {
  const dyck::LeadingOnes rule{.ones = n, .zeros = n};
  append_by(family.orders.front(), rule);
  std::vector<Statistic>& all = family.statistics;
  // The nodes to come hang from level + 1 slots, and so one subtree has its share of them.
  bound_on_prefixes(all, "height", bounds_by_nodes(rule, [](const NodesSoFar& so_far) {
                      const auto share = static_cast<std::uint64_t>(
                          ceiling_of(so_far.bits.ones, so_far.bits.level + 1));
                      const std::int64_t top = so_far.bits.level == 0 ? so_far.slot : 1;
                      const std::int64_t least =
                          share == 0 ? 0 : top + static_cast<std::int64_t>(std::bit_width(share));
                      return Bounds{std::max(so_far.height, least),
                                    std::max(so_far.height, so_far.slot + so_far.bits.ones)};
                    }));
  bound_on_prefixes(all, "leaves", bounds_by_nodes(rule, std::mem_fn(&NodesSoFar::all_leaves)));
  bound_on_prefixes(all, "path_length", bounds_by_nodes(rule, [](const NodesSoFar& so_far) {
                      const std::int64_t later = so_far.bits.ones;
                      return Bounds{
                          so_far.path_length + later * (so_far.bits.level == 0 ? so_far.slot : 1),
                          so_far.path_length + later * so_far.slot + pairs_among(later)};
                    }));
  // The number s takes 2^(s - 1) leaves, and two leaves make it at least 2.
  bound_on_prefixes(all, "strahler", bounds_by_nodes(rule, [](const NodesSoFar& so_far) {
                      const Bounds leaves = so_far.all_leaves();
                      return Bounds{std::min<std::int64_t>(leaves.least, 2),
                                    static_cast<std::int64_t>(
                                        std::bit_width(static_cast<std::uint64_t>(leaves.most)))};
                    }));
  return family;
}

}  // namespace rankwise::detail::binary_trees
