#pragma once

// The by-branch order. A tree is its `sizes`: the size of each node's subtree, in preorder, with
// each node's branches arranged to make the sequence least. The largest branch thus comes last.
// Trees come in lexicographic order of their sizes.
//
// A free tree of n vertices hangs from its centroid, so no branch exceeds a `cap` of (n - 1) / 2.
// With two centroids, its halves hang from an extra root, whose size n + 1 puts those trees last.
//
// The rooted trees of four nodes are 4111, 4121, 4311, 4321.

#include <algorithm>

#include "kernels/base/object.hpp"
#include "kernels/families/unlabeled_trees/unlabeled_trees.hpp"
#include "kernels/model/storage.hpp"

namespace rankwise::detail::unlabeled {

struct Branching {
  Symbol n;
  Symbol cap;
  bool has_halves = false;

  static Branching of(Kind kind, Symbol n) {
    if (kind == Kind::rooted) return {.n = n, .cap = n - 1};
    return {.n = n, .cap = (n - 1) / 2, .has_halves = n % 2 == 0};
  }
};

template <class Storage>
class BranchWalk {
 public:
  // Stands at the first tree with no branch of the root under `least` nodes. There must be one.
  BranchWalk(Branching branching, Symbol least) : BranchWalk(branching) {
    make_star(0, -1, end_);
    if (end_ > 1) grow(1, 0, fit(end_ - 1, least));
  }

  BranchWalk(Branching branching, ObjectView sizes) : BranchWalk(branching) {
    end_ = sizes[0];
    std::ranges::copy(sizes, size_.data());
    for (Symbol node = 0; node < end_; ++node) {
      for (Symbol child = node + 1; child < node + sizes[node]; child += sizes[child]) {
        parent_.data()[child] = node;
      }
    }
  }

  bool next() { return change_before(end_); }

  // Moves to the next tree that differs in its first `nodes` nodes.
  bool change_before(Symbol nodes) {
    for (Symbol node = nodes - 1; node > 0; --node) {
      const Symbol parent = parent_[node];
      const Symbol old_size = size_[node];
      if (const Symbol size = fit(parent + size_[parent] - node, old_size + 1); size > 0) {
        grow(node, parent, size);
        return true;
      }
    }
    if (!branching_.has_halves || in_halves()) return false;
    size_[0] = ++end_;
    make_star(1, 0, branching_.n / 2);
    copy_after(1, 0, branching_.n / 2);
    return true;
  }

  bool in_halves() const { return end_ > branching_.n; }
  ObjectView sizes() const { return {size_.data(), static_cast<std::size_t>(end_)}; }
  ObjectView parents() const { return {parent_.data(), static_cast<std::size_t>(end_)}; }
  // The parents without the extra root, so that a second half hangs from the first.
  Object tree() const {
    Object own(parents().begin() + (in_halves() ? 1 : 0), parents().end());
    if (in_halves()) {
      for (Symbol& parent : own) --parent;
      own[own.size() / 2] = 0;
    }
    return own;
  }

 private:
  explicit BranchWalk(Branching branching)
      : size_(branching.n + 1),
        parent_(branching.n + 1, -1),
        branching_(branching),
        end_(branching.n) {}

  // The least size from `least` up that can begin branches with `room` nodes in all, or 0.
  Symbol fit(Symbol room, Symbol least) const {
    const Symbol cap = branching_.cap;
    for (Symbol size = least; 2 * size <= room && size <= cap; ++size) {
      const Symbol rest = room - size;
      if (rest <= cap || (rest + cap - 1) / cap * size <= rest) return size;
    }
    return least <= room && room <= cap ? room : 0;
  }

  // The first tree of its size.
  void make_star(Symbol node, Symbol parent, Symbol size) {
    size_[node] = size;
    parent_[node] = parent;
    for (Symbol leaf = node + 1; leaf < node + size; ++leaf) {
      size_[leaf] = 1;
      parent_[leaf] = node;
    }
  }

  void copy_after(Symbol node, Symbol parent, Symbol size) {
    size_[node + size] = size;
    parent_[node + size] = parent;
    for (Symbol from = node + 1; from < node + size; ++from) {
      size_[from + size] = size_[from];
      parent_[from + size] = parent_[from] + size;
    }
  }

  // Gives the node this size, and all that follows its least value: each later branch repeats the
  // one before it, or else is the smallest star that fits.
  void grow(Symbol node, Symbol parent, Symbol size) {
    make_star(node, parent, size);
    while (node + size < end_) {
      const Symbol after = node + size;
      const Symbol parent_size = size_[parent];
      const Symbol room = parent + parent_size - after;
      if (room == 0) {
        node = parent;
        size = parent_size;
        parent = parent_[node];
        continue;
      }
      // Halves are the only branches above the cap.
      const Symbol next_size = room == size ? size : fit(room, size);
      if (next_size == size) {
        copy_after(node, parent, size);
      } else {
        make_star(after, parent, next_size);
      }
      node = after;
      size = next_size;
    }
  }

  ArrayIn<Storage, Symbol> size_;
  ArrayIn<Storage, Symbol> parent_;
  Branching branching_;
  Symbol end_;
};

}  // namespace rankwise::detail::unlabeled
