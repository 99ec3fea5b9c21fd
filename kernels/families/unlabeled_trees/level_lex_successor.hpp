#pragma once

// Canonical level sequences in decreasing lexicographic order, stepped on parent pointers.

#include <algorithm>
#include <limits>

#include "kernels/base/object.hpp"
#include "kernels/model/storage.hpp"

namespace rankwise::detail::unlabeled {

inline constexpr Symbol kAnyBranch = std::numeric_limits<Symbol>::max();

// Knuth's Algorithm O, over the trees in which no branch of the root has more than `largest_branch`
// nodes (his answer 90). Nodes are numbered in preorder from the root, 0. The last node that is not
// a child of the root moves up a level, and the nodes from it on repeat the subtree that it left.
//
// For four nodes: 0123, 0122, 0121, 0111.
template <class Storage>
class LevelLexSuccessor {
 public:
  explicit LevelLexSuccessor(const Object& levels, Symbol largest_branch = kAnyBranch)
      : parent_(levels.size(), -1),
        levels_(levels),
        last_(static_cast<Symbol>(levels.size()) - 1),
        largest_branch_(largest_branch) {
    Object latest_at(levels.size());
    for (Symbol node = 1; node <= last_; ++node) {
      last_parent_ = parent_.data()[node] = latest_at[levels[node] - 1];
      latest_at[levels[node]] = node;
    }
  }

  bool next() {
    if (last_parent_ > 0) {
      last_parent_ = parent_[last_parent_];
      return true;
    }
    Symbol node = last_;
    Symbol model = 0;
    while (model == 0 && node > 2) model = parent_[--node];
    if (model == 0) return false;
    stale_ = std::min(stale_, node);

    Symbol end = last_ + 1;
    Symbol branch = model;
    if (largest_branch_ != kAnyBranch) {
      for (Symbol above = parent_[branch]; above != 0; above = parent_[branch]) branch = above;
      if (branch != model) end = std::min(end, branch + largest_branch_);
    }
    repeat(model, node, end);
    if (end <= last_) repeat(branch, end, last_ + 1);
    return true;
  }

  // Moves to the tree of another successor of the same size.
  void assign(const LevelLexSuccessor& other) {
    for (Symbol node = 1; node < last_; ++node) parent_[node] = other.parent_[node];
    last_parent_ = other.last_parent_;
    stale_ = 1;
  }

  // Calls set(node, level) for each node that may have moved since the last report or object.
  void report(auto set) {
    for (Symbol node = stale_; node < last_; ++node) {
      set(node, levels_[node] = levels_[parent_.data()[node]] + 1);
    }
    if (last_ > 0) set(last_, levels_[last_] = levels_[last_parent_] + 1);
    stale_ = last_;
  }

  ObjectView object() {
    report([](Symbol, Symbol) {});
    return levels_;
  }

 private:
  // Fills the nodes from `first` up to `end` with siblings of `model` that copy its subtree, which
  // ends just before `first`.
  void repeat(Symbol model, Symbol first, Symbol end) {
    const Symbol period = first - model;
    const Symbol shared = parent_[model];
    Symbol parent = parent_[first] = shared;
    for (Symbol node = first + 1; node < end; ++node) {
      const Symbol original = parent_[node - period];
      parent = parent_[node] = original == shared ? shared : original + period;
    }
    last_parent_ = parent;
  }

  ArrayIn<Storage, Symbol> parent_;
  Object levels_;
  Symbol last_;
  Symbol largest_branch_;
  Symbol last_parent_ = 0;  // in place of parent_[last_]
  Symbol stale_ = 1;        // levels_ is right before this node
};

// The tree with two centroids whose halves are `larger` and `smaller`: the first becomes the first
// branch of the second. No other choice of root or place gives a larger level sequence.
inline void join_halves(ObjectView larger, ObjectView smaller, Object& levels) {
  levels.resize(larger.size() + smaller.size());
  levels[0] = 0;
  const auto rest =
      std::ranges::transform(larger, levels.begin() + 1, [](Symbol level) { return level + 1; });
  std::ranges::copy(smaller.subspan(1), rest.out);
}

// Free trees with one centroid, and then those with two, as pairs of halves.
template <class Storage>
class FreeLevelLexSuccessor {
 public:
  // Stands at `whole`, or at the pair of halves if that is empty. The halves are empty for odd
  // sizes.
  FreeLevelLexSuccessor(const Object& whole, const Object& larger, const Object& smaller)
      : whole_(whole, (static_cast<Symbol>(whole.size()) - 1) / 2),
        larger_(larger),
        smaller_(smaller),
        half_(static_cast<Symbol>(larger.size())),
        in_halves_(whole.empty()) {}

  bool next() {
    if (!in_halves_) return whole_.next() || (in_halves_ = half_ > 0);
    if (smaller_.next()) return true;
    if (!larger_.next()) return false;
    smaller_.assign(larger_);
    return true;
  }

  void report(auto set) {
    if (!in_halves_) return whole_.report(set);
    larger_.report([&](Symbol node, Symbol level) { set(node + 1, level + 1); });
    smaller_.report([&](Symbol node, Symbol level) { set(half_ + node, level); });
  }

  ObjectView object() {
    if (!in_halves_) return whole_.object();
    join_halves(larger_.object(), smaller_.object(), joined_);
    return joined_;
  }

 private:
  LevelLexSuccessor<Storage> whole_;
  LevelLexSuccessor<Storage> larger_;
  LevelLexSuccessor<Storage> smaller_;
  Object joined_;
  Symbol half_;
  bool in_halves_;
};

}  // namespace rankwise::detail::unlabeled
