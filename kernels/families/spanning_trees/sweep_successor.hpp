#pragma once

#include <utility>

#include "kernels/families/spanning_trees/sweep.hpp"

namespace rankwise::detail::spanning_trees {

// Steps through the first `length` digits of the trees; with all of them, through the trees. The
// last 0 that closes no cycle with the edges before it becomes 1, and the latest edges that fit
// complete the tree. The chosen edges are joined in a union-find forest, in order, to be undone.
// In K4, 1001 01 is followed by 1001 10: the edge 13 comes in, and 23 is no longer needed.
template <class Storage>
class SweepSuccessor {
 public:
  SweepSuccessor(std::shared_ptr<const Sweep> sweep, ObjectView code, std::size_t length)
      : sweep_(std::move(sweep)),
        length_(length),
        ends_(sweep_->edges.begin(), sweep_->edges.end()),
        digits_(sweep_->edges.size()),
        above_(sweep_->vertices, -1),
        joins_(sweep_->vertices) {
    for (std::size_t position = 0; position < length_; ++position) {
      if (digit_at(code, position)) digits_[position] = join(position);
    }
  }

  bool next() {
    for (std::size_t position = length_; position-- > 0;) {
      if (digits_[position] != 0) {
        digits_[position] = 0;
        undo();
      } else if (join(position)) {
        digits_[position] = 1;
        complete();
        return true;
      }
    }
    return false;
  }

  // The digits after the first `length` are 0.
  void write_code(Object& code) const {
    code.assign(sweep_->symbols(), 0);
    for (std::size_t position = 0; position < length_; ++position) {
      code[position / kDigitsPerSymbol] |= digits_.data()[position] << position % kDigitsPerSymbol;
    }
  }

  ObjectView object() {
    write_code(code_);
    sweep_->decode(code_, tree_);
    return tree_;
  }

  Symbol root(Symbol vertex) const {
    for (Symbol up = above_[vertex]; up >= 0; up = above_[vertex]) vertex = up;
    return vertex;
  }

 private:
  struct Join {
    Symbol root;
    Symbol entry;  // its own in above_, before
  };

  bool join(std::size_t position) {
    const graphs::Graph::Edge edge = ends_[position];
    Join small{root(edge.from), 0};
    Join large{root(edge.to), 0};
    if (small.root == large.root) return false;
    small.entry = above_[small.root];
    large.entry = above_[large.root];
    if (small.entry < large.entry) std::swap(small, large);
    above_[small.root] = large.root;
    above_[large.root] = small.entry + large.entry;
    joins_[joined_++] = small;
    return true;
  }

  void undo() {
    const Join last = joins_[--joined_];
    const Symbol parent = above_[last.root];
    above_[parent] -= last.entry;
    above_[last.root] = last.entry;
  }

  void complete() {
    const Symbol before = joined_;
    std::size_t position = ends_.size();
    while (joined_ < sweep_->vertices - 1) {
      if (join(--position)) digits_[position] = position < length_;
    }
    while (joined_ > before) undo();
    for (; position < length_; ++position) {
      if (digits_[position] != 0) join(position);
    }
  }

  std::shared_ptr<const Sweep> sweep_;
  std::size_t length_;
  ArrayIn<Storage, graphs::Graph::Edge> ends_;
  ArrayIn<Storage, std::uint8_t> digits_;
  ArrayIn<Storage, Symbol> above_;  // a vertex's parent, or minus the size of a root's set
  ArrayIn<Storage, Join> joins_;
  Symbol joined_ = 0;
  Object code_;
  Object tree_;
};

}  // namespace rankwise::detail::spanning_trees
