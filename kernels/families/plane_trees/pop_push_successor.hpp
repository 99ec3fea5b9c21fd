#pragma once

#include "kernels/base/object.hpp"
#include "kernels/model/storage.hpp"

namespace rankwise::detail::plane_trees::ordered {

// Lapey's Gray code. Each list of children is a stack, and a step pops and pushes once or twice.
// `branch_` is the first node in preorder that is off the leftmost path; it is a second child.
template <class Storage>
class PopPushSuccessor {
 public:
  explicit PopPushSuccessor(const Object& parents)
      : parent_(parents.begin(), parents.end()),
        first_child_(parents.size(), kNone),
        next_sibling_(parents.size(), kNone),
        word_(2 * parents.size()) {
    for (auto node = static_cast<Symbol>(parents.size() - 1); node > kRoot; --node) {
      push(parents[node], node);
      if (parents[node] != node - 1) branch_ = node;
    }
  }

  bool next() {
    if (branch_ == kNone) return false;
    const Symbol node = branch_;
    const Symbol parent = parent_[node];
    const Symbol elder = first_child_[parent];
    const Symbol child = first_child_[node];
    if (child != kNone || parent == kRoot) {
      first_child_[parent] = node;
      push(node, elder);
      branch_ = child != kNone ? child : Symbol(next_sibling_[node]);
    } else {
      first_child_[parent] = next_sibling_[node];
      push(parent_[parent], elder);
      branch_ = push(kRoot, node);
    }
    return true;
  }

  ObjectView object() {
    Symbol node = kRoot;
    bool entering = true;
    for (Symbol& symbol : word_) {
      symbol = entering ? 1 : 0;
      const Symbol onward = (entering ? first_child_ : next_sibling_).data()[node];
      if (onward != kNone || !entering) node = onward != kNone ? onward : parent_.data()[node];
      entering = onward != kNone;
    }
    return word_;
  }

 private:
  static constexpr Symbol kRoot = 0;
  static constexpr Symbol kNone = -1;

  // Returns the child that was first.
  Symbol push(Symbol parent, Symbol child) {
    const Symbol displaced = first_child_[parent];
    next_sibling_[child] = displaced;
    first_child_[parent] = child;
    parent_[child] = parent;
    return displaced;
  }

  ArrayIn<Storage, Symbol> parent_;
  ArrayIn<Storage, Symbol> first_child_;
  ArrayIn<Storage, Symbol> next_sibling_;
  Symbol branch_ = kNone;
  Object word_;
};

}  // namespace rankwise::detail::plane_trees::ordered
