#pragma once

// The first few sizes of a tree in by-branch order (see branch_walk.hpp), and the sizes that may
// follow them. Placing a node changes nothing that is known of earlier ones, so a search goes back
// by placing an earlier node again.
//
// No branch may be less than the one before it. While a branch has repeated that one so far it is
// tied, and the next size must be at least the one that it would copy. Only the outermost tie
// matters, since what it copies is in order itself. After 9 4 1 2 1 4 1, only 2 may follow.

#include <algorithm>
#include <vector>

#include "kernels/families/unlabeled_trees/branch_walk.hpp"

namespace rankwise::detail::unlabeled {

// The most that a wanted tree has of each.
struct TreeLimits {
  Symbol root_children;
  Symbol children;  // of any other node
  Symbol leaves;
  Symbol distance;  // in a rooted tree from the root, and in a free one between any two vertices

  static TreeLimits none(Symbol n) { return {n, n, n, n}; }
};

class BranchHead {
 public:
  // What the nodes before a node decide of it.
  struct Slot {
    Symbol parent = 0;
    Symbol elders = 0;        // its earlier siblings
    Symbol elder_size = 0;    // of the last of them
    Symbol elder_height = 0;  // the most edges from the parent down through one of them
    Symbol tie_period = 0;    // how far back the copied node is
    Symbol tie_end = 0;
    Symbol leaves = 1;  // at least: one more for each node that has a later sibling
  };

  BranchHead(Kind kind, Branching branching, TreeLimits limits)
      : is_free_(kind == Kind::free),
        branching_(branching),
        limits_(limits),
        slots_(branching.n + 2),
        size_(branching.n + 1),
        far_(branching.n + 1),
        capacity_(branching.n + 1),
        least_height_(branching.n + 1, branching.n) {
    for (Symbol levels = 1; levels <= branching.n; ++levels) {
      const Symbol fewer = capacity_[levels - 1];
      capacity_[levels] = std::min(1 + limits.children * fewer, branching.n);
      for (Symbol size = fewer + 1; size <= capacity_[levels]; ++size) {
        least_height_[size] = levels - 1;
      }
    }
  }

  void place_root(Symbol size) {
    size_[0] = size;
    far_[0] = 0;
    slots_[1] = {};
  }

  // What limits the branches that fill a node from some slot on.
  struct Forest {
    Symbol nodes;
    Symbol levels;
    Symbol trees;
    Symbol leaves;
  };
  Forest forest_at(Symbol node) const {
    const Slot& slot = slots_[node];
    const Symbol nodes = room(node);
    const Symbol leaves = std::clamp(limits_.leaves - slot.leaves + 1, 0, nodes);
    const Symbol children = slot.parent == 0 ? limits_.root_children : limits_.children;
    return {.nodes = nodes,
            .levels = std::clamp(limits_.distance - far_from_parent(node, 0), 0, nodes),
            .trees = std::clamp(children - slot.elders, 0, leaves),
            .leaves = leaves};
  }
  // Starts a tree whose root's branches are such a forest.
  void place_root_over(Forest forest) {
    place_root(forest.nodes + 1);
    far_[0] = limits_.distance - forest.levels;
    slots_[1] = {.elders = limits_.root_children - forest.trees,
                 .leaves = limits_.leaves - forest.leaves + 1};
  }

  void place(Symbol node, Symbol size) {
    const Slot& slot = slots_[node];
    const bool has_younger = size < room(node);
    size_[node] = size;
    far_[node] = far_from_parent(node, has_younger ? size : 0) + (is_half(node) ? 0 : 1);

    Slot next{.parent = node, .leaves = slot.leaves + (has_younger ? 1 : 0)};
    if (node < slot.tie_end) {
      if (size == size_[node - slot.tie_period]) {
        next.tie_period = slot.tie_period;
        next.tie_end = slot.tie_end;
      }
    } else if (size == slot.elder_size) {
      next.tie_period = size;
      next.tie_end = node + size;
    }
    if (size == 1 && node + 1 < end()) {
      for (Symbol done = node;; done = next.parent) {
        const Slot& left = slots_[done];
        next.parent = left.parent;
        next.elders = left.elders + 1;
        next.elder_size = size_[done];
        next.elder_height = std::max(left.elder_height, next.elder_height + 1);
        if (left.parent + size_[left.parent] > node + 1) break;
      }
    }
    slots_[node + 1] = next;
  }

  // Calls visit(size) for each size that the node may have, from the largest down, while it returns
  // true. Without limits, each leads to a tree.
  template <class Visit>
  void each_size(Symbol node, Visit visit) const {
    if (is_half(node)) {
      visit(branching_.n / 2);
      return;
    }
    const Forest forest = forest_at(node);
    if (forest.levels == 0 || forest.trees == 0) return;
    const ObjectView floor = lower_bound(node);
    const Symbol least = floor.empty() ? 1 : floor[0];
    const Symbol largest = std::min(branching_.cap, capacity_[forest.levels]);
    if (least <= forest.nodes && forest.nodes <= largest && !visit(forest.nodes)) return;
    for (Symbol size = std::min(forest.nodes / 2, largest); size >= least; --size) {
      const Symbol rest = forest.nodes - size;
      const Symbol younger = rest <= largest ? 1 : (rest + largest - 1) / largest;
      if (younger >= forest.trees) return;
      if (younger * size > rest) continue;
      if (far_from_parent(node, size) + 1 + least_height_[size] > limits_.distance) continue;
      if (!visit(size)) return;
    }
  }

  // The sizes from this node on are not less than these, in lexicographic order.
  ObjectView lower_bound(Symbol node) const {
    const Slot& slot = slots_[node];
    const bool is_tied = node < slot.tie_end;
    return ObjectView(size_).subspan(node - (is_tied ? slot.tie_period : slot.elder_size),
                                     is_tied ? slot.tie_end - node : slot.elder_size);
  }

  Symbol end() const { return size_[0]; }
  ObjectView sizes() const { return ObjectView(size_).first(end()); }
  const Slot& slot(Symbol node) const { return slots_[node]; }
  // The nodes in its subtree and those of its later siblings.
  Symbol room(Symbol node) const { return slots_[node].parent + size_[slots_[node].parent] - node; }
  bool in_halves() const { return end() > branching_.n; }
  bool is_half(Symbol node) const { return slots_[node].parent == 0 && in_halves(); }
  // At least the distance from a placed node to the root or, if the tree is free, to some vertex
  // outside its subtree.
  Symbol far(Symbol node) const { return far_[node]; }

  // The node's symbol in the code of drops.
  Symbol drop(Symbol node) const {
    Symbol levels = 0;
    for (Symbol at = node - 1; at != slots_[node].parent; at = slots_[at].parent) ++levels;
    // The first half stands in for the extra root.
    return is_half(node) ? levels - 1 : levels;
  }

 private:
  // The same as far(), from the node's parent, if a later sibling has at least this size.
  Symbol far_from_parent(Symbol node, Symbol younger_size) const {
    const Slot& slot = slots_[node];
    if (!is_free_) return far_[slot.parent];
    return std::max({far_[slot.parent], slot.elder_height,
                     younger_size > 0 ? 1 + least_height_[younger_size] : 0});
  }

  bool is_free_;
  Branching branching_;
  TreeLimits limits_;
  std::vector<Slot> slots_;
  Object size_;
  Object far_;
  Object capacity_;      // the most nodes in a branch of so many levels
  Object least_height_;  // of a branch of so many nodes
};

}  // namespace rankwise::detail::unlabeled
