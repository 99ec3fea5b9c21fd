#include <bit>
#include <ranges>

#include "kernels/families/binary_trees/binary_trees.hpp"
#include "kernels/families/binary_trees/links.hpp"
#include "kernels/families/dyck/bit_prefixes.hpp"
#include "kernels/families/plane_trees/level_folds.hpp"

namespace rankwise::detail::binary_trees {
namespace {

// Each bit of the word fills a slot: a 1 with a node, and a 0 with nothing. The last slot is empty,
// and has no bit.
using SlotBits = dyck::LeadingOnes::State;

// The latest node counts among the later leaves until both its slots are filled.
struct LatestNode {
  std::uint8_t open_slots = 0;

  // Whether this bit makes it a leaf.
  bool read(Symbol bit) {
    const bool is_leaf = bit == 0 && open_slots == 1;
    open_slots = bit == 1 ? 2 : open_slots / 2;
    return is_leaf;
  }
  Bounds later_leaves(SlotBits bits) const {
    const std::int64_t latest = one_if(open_slots > 0);
    return {one_if(bits.ones + latest > 0), latest + std::min(bits.ones, (bits.zeros + 1) / 2)};
  }
};

struct NodesSoFar {
  SlotBits bits;
  LatestNode latest = {};
  std::int64_t slot = 0;  // the depth of the next slot; no slot that waits is deeper
  std::int64_t height = 0;
  std::int64_t path_length = 0;
  std::int64_t leaves = 0;

  std::int64_t level() const { return bits.zeros - bits.ones; }
  Bounds all_leaves() const {
    const Bounds later = latest.later_leaves(bits);
    return {leaves + later.least, leaves + later.most};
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
        }
        so_far.leaves += one_if(so_far.latest.read(word.back()));
        so_far.slot = slots.follow(word, [](std::int64_t depth) { return depth + 1; });
        dyck::LeadingOnes::append(so_far.bits, word.back());
      },
      [bound](const NodesSoFar& so_far, ObjectView) { return bound(so_far); });
}

void bound_by_nodes(std::vector<Statistic>& all, const dyck::LeadingOnes& rule) {
  // The nodes to come hang from level + 1 slots, and so one subtree has its share of them.
  bound_on_prefixes(all, "height", bounds_by_nodes(rule, [](const NodesSoFar& so_far) {
                      const auto share = static_cast<std::uint64_t>(
                          ceiling_of(so_far.bits.ones, so_far.level() + 1));
                      const std::int64_t top = so_far.level() == 0 ? so_far.slot : 1;
                      const std::int64_t least =
                          share == 0 ? 0 : top + static_cast<std::int64_t>(std::bit_width(share));
                      return Bounds{std::max(so_far.height, least),
                                    std::max(so_far.height, so_far.slot + so_far.bits.ones)};
                    }));
  bound_on_prefixes(all, "path_length", bounds_by_nodes(rule, [](const NodesSoFar& so_far) {
                      const std::int64_t later = so_far.bits.ones;
                      return Bounds{
                          so_far.path_length + later * (so_far.level() == 0 ? so_far.slot : 1),
                          so_far.path_length + later * so_far.slot + pairs_among(later)};
                    }));
  // The number s takes 2^(s - 1) leaves, and two leaves make it at least 2.
  bound_on_prefixes(all, "strahler", bounds_by_nodes(rule, [](const NodesSoFar& so_far) {
                      const Bounds leaves = so_far.all_leaves();
                      return Bounds{std::min<std::int64_t>(leaves.least, 2),
                                    static_cast<std::int64_t>(
                                        std::bit_width(static_cast<std::uint64_t>(leaves.most)))};
                    }));
}

Symbol floor_log2(std::int64_t number) {
  return static_cast<Symbol>(std::bit_width(static_cast<std::uint64_t>(number))) - 1;
}

// The open nodes, from the root down: 0 for one that is in its left subtree, and else 1 more than
// that subtree's number. A node is left out if a deeper one already outranks it.
void close_slot(Object& open) {
  Symbol number = 0;
  for (; !open.empty() && open.back() > 0; open.pop_back()) {
    number = confluence(open.back() - 1, number);
  }
  // Whatever follows has a number of at least `number`, and at least 1.
  const Symbol outranked = std::max(number, 1);
  if (!open.empty()) open.pop_back();
  std::erase_if(open, [outranked](Symbol node) { return node > 0 && node <= outranked; });
  open.push_back(number + 1);
}

RuleFold strahler_fold(const dyck::LeadingOnes& rule) {
  const auto step = [](Object& open, SlotBits, Symbol bit) {
    if (bit == 1) {
      open.push_back(0);
    } else {
      close_slot(open);
    }
    return 0;
  };
  // Empty slots give the least, and a subtree of m nodes has a number of at most log2(m + 1).
  const auto rest = [](const Object& open, SlotBits bits) {
    const auto with_subtrees = [&](Symbol each) {
      Symbol number = each;
      for (const Symbol node : std::views::reverse(open)) {
        number = confluence(node == 0 ? each : node - 1, number);
      }
      return number;
    };
    return Bounds{with_subtrees(0), with_subtrees(floor_log2(bits.ones + 1))};
  };
  return merging_fold(rule, Object(), step, rest);
}

// Level by level, a node's two slots are next to each other, and the last two are empty.
RuleFold breadth_first_leaves(const dyck::LeadingOnes& rule) {
  return merging_fold(
      rule, false,
      [rule](bool& left_is_empty, SlotBits before, Symbol bit) {
        const bool is_left = rule.bits_read(before) % 2 == 1;
        return one_if(std::exchange(left_is_empty, is_left && bit == 0) && bit == 0);
      },
      [rule](bool, SlotBits bits) {
        return Bounds{one_if(rule.ones > 0), rule.ones - (rule.bits_read(bits) - 1) / 2};
      });
}

// As many trees have the Strahler number s as Dyck words have a height from 2^s - 1 to 2^(s+1) - 2.
RuleFold strahler_by_height(const dyck::LeadingOnes& rule) {
  return maximum_over(
      rule,
      [rule](SlotBits before, Symbol bit) { return floor_log2(rule.level(before) + bit + 1); },
      [](SlotBits bits) { return Bounds{0, floor_log2(bits.zeros + 1)}; });
}

}  // namespace

Family with_prefixes(Symbol n, Family family) {
  const dyck::LeadingOnes rule{.ones = n, .zeros = n};
  const plane_trees::DegreeWords slots{.inner = n, .edges = n, .is_binary = true};
  const auto give_level_folds = [&](const plane_trees::LevelFolds& folds) {
    give_fold(family, "height", folds.height);
    give_fold(family, "path_length", folds.path_length);
  };
  family.machines.push_back(counting_machine(rule));
  give_level_folds(breadth_first_folds(slots));
  give_fold(family, "leaves", breadth_first_leaves(rule));

  family.machines.push_back(counting_machine(rule));
  give_fold(family, "strahler", strahler_by_height(rule));

  append_by(family, rule);
  give_level_folds(preorder_folds(slots));
  const auto is_leaf = [](LatestNode& latest, SlotBits, Symbol bit) {
    return one_if(latest.read(bit));
  };
  const auto later_leaves = [](LatestNode latest, SlotBits bits) {
    return latest.later_leaves(bits);
  };
  give_fold(family, "leaves", fold_over(rule, LatestNode{}, is_leaf, later_leaves));
  give_fold(family, "strahler", strahler_fold(rule));
  bound_by_nodes(family.statistics, rule);
  return family;
}

}  // namespace rankwise::detail::binary_trees
