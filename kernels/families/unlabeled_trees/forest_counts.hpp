#pragma once

// Counts for the by-branch order. Those from the end of a list are the simple ones, since a tree
// that may follow a branch is any tree not before it.

#include <algorithm>
#include <vector>

#include "kernels/base/object.hpp"

namespace rankwise::detail::unlabeled {

// Of forests with up to `most_nodes` nodes, in which no tree has more than `cap`.
template <class Number>
class ForestCounts {
 public:
  ForestCounts(Symbol most_nodes, Symbol cap) {
    rows_.reserve(most_nodes + 1);
    rows_.push_back({0, 1});
    for (Symbol nodes = 1; nodes <= most_nodes; ++nodes) {
      std::vector<Number>& row = rows_.emplace_back(nodes / 2 + 2);
      if (nodes <= cap) row.back() = trees(nodes);
      for (Symbol size = std::min(nodes / 2, cap); size > 0; --size) {
        row[size] = beginning_with(nodes, size, trees(size));
      }
    }
  }

  // The size may be one above the cap.
  const Number& trees(Symbol size) const { return forests(size - 1, 1); }

  // Those with no tree under `least` nodes.
  const Number& forests(Symbol nodes, Symbol least) const {
    return nodes > 0 && least > nodes ? zero_ : rows_[nodes][std::min(least, nodes / 2 + 1)];
  }

  // Those whose trees are all among the `last` last of this size, or larger.
  Number beginning_with(Symbol nodes, Symbol size, const Number& last) const {
    Number total = forests(nodes, size + 1);
    if (last == 0) return total;
    Number multisets = last;
    for (unsigned copies = 1; (nodes -= size) >= 0; ++copies) {
      if (copies > 1) {
        multisets *= last + (copies - 1);
        multisets /= copies;
      }
      total += multisets * forests(nodes, size + 1);
    }
    return total;
  }

  // How many forests of their size come after the one with these sizes. Recurses to its height.
  Number after(ObjectView sizes) const {
    Number total = 0;
    for (; !sizes.empty(); sizes = sizes.subspan(sizes[0])) {
      const Symbol size = sizes[0];
      total += beginning_with(static_cast<Symbol>(sizes.size()), size,
                              size > 2 ? after(sizes.subspan(1, size - 1)) : Number(0));
    }
    return total;
  }

  // Known by how many of its kind come after it.
  struct Forest {
    Symbol nodes;
    Symbol least;
    Number after;
  };
  // The inverse of after(): appends the forest's sizes.
  void append_sizes(Forest whole, Object& sizes) const {
    std::vector<Forest> waiting;
    waiting.reserve(whole.nodes + 1);
    waiting.push_back(std::move(whole));
    while (!waiting.empty()) {
      if (waiting.back().nodes == 0) {
        waiting.pop_back();
        continue;
      }
      Forest below = take_first(waiting.back());
      sizes.push_back(below.nodes + 1);
      waiting.push_back(std::move(below));
    }
  }

 private:
  // Returns the branches of the tree that it takes.
  Forest take_first(Forest& forest) const {
    while (forests(forest.nodes, forest.least + 1) > forest.after) ++forest.least;
    const Symbol size = forest.least;
    Number low = size == forest.nodes ? forest.after : Number(0);
    Number high = size == forest.nodes ? low : trees(size);
    for (Number middle; (middle = (low + high) / 2) > low;) {
      (beginning_with(forest.nodes, size, middle) <= forest.after ? low : high) = middle;
    }
    forest.after -= beginning_with(forest.nodes, size, low);
    forest.nodes -= size;
    return {size - 1, 1, std::move(low)};
  }

  // By nodes and least size. A least size above half of the nodes leaves a single tree.
  std::vector<std::vector<Number>> rows_;
  Number zero_ = 0;
};

}  // namespace rankwise::detail::unlabeled
