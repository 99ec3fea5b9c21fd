#pragma once

// Smith's revolving door without reductions: Knuth's Algorithm 7.2.1.6S.
//
// A near tree lacks one edge of a spanning tree. Given one, contract its edges in turn; two
// vertices remain, and each edge between them completes it. Then undo the latest contraction. If
// that edge is no bridge, delete it: the last tree without it is a near tree of what is left, so
// the next tree differs in one edge.

#include <algorithm>

#include "kernels/families/spanning_trees/revolving_door_links.hpp"
#include "kernels/families/spanning_trees/revolving_door_shards.hpp"
#include "kernels/model/stepping.hpp"

namespace rankwise::detail::spanning_trees {

template <class Storage>
class SmithWalk {
 public:
  // The minor must be connected.
  explicit SmithWalk(const Minor& minor)
      : graph_(minor.graph),
        numbers_(minor.numbers),
        contracted_(minor.contracted),
        last_(static_cast<Symbol>(minor.first_tree().size() - minor.contracted.size()) - 1),
        tree_(last_ + 1),
        removed_(minor.numbers.size()),
        entered_with_(last_ + 1),
        shrunk_with_(last_ + 1),
        seen_(minor.graph.vertices),
        queue_(minor.graph.vertices) {
    Symbol level = 0;
    for (const Symbol number : minor.first_tree()) {
      const auto found = std::ranges::lower_bound(numbers_, number);
      if (found != numbers_.end() && *found == number)
        tree_.data()[level++] = 2 * static_cast<Arc>(found - numbers_.begin());
    }
    if (last_ >= 0) descend(0, graph_.tail(tree_[0]));
  }

  bool next() {
    if (last_ < 0) return false;
    if (const Arc parallel = graph_.next(latest_); graph_.is_arc(parallel)) {
      left_ = latest_;
      tree_[last_] = latest_ = parallel;
      return true;
    }
    for (Symbol level = last_; level-- > 0;) {
      const Arc arc = tree_[level];
      graph_.part_ends(arc);
      const bool has_parallel = restore_down_to(shrunk_with_[level]) > 1;
      if (has_parallel || !is_bridge(arc)) {
        remove(left_ = arc);
        descend(level, 0);
        return true;
      }
      restore_down_to(entered_with_[level]);
    }
    last_ = -1;
    return false;
  }

  Change change() const {
    return left_ == kNoArc ? Change{}
                           : Change{.removed = numbers_[left_ / 2], .added = numbers_[latest_ / 2]};
  }

  Object tree() const {
    Object edges = contracted_;
    for (const Arc arc : ObjectView(tree_.data(), tree_.size())) edges.push_back(numbers_[arc / 2]);
    std::ranges::sort(edges);
    return edges;
  }

 private:
  using Array = ArrayIn<Storage, Symbol>;
  using Arc = typename LinkedGraph<Storage>::Arc;
  static constexpr Arc kNoArc = LinkedGraph<Storage>::kNoArc;

  void remove(Arc arc) {
    graph_.remove(arc, [](Symbol, Symbol) {});
    removed_[removals_++] = arc;
  }

  // Returns how many edges came back.
  Symbol restore_down_to(Symbol removals) {
    const Symbol restored = removals_ - removals;
    while (removals_ > removals) graph_.restore(removed_[--removals_]);
    return restored;
  }

  // The edges after this level's are a near tree. `vertex` is any, and serves if they are none.
  void descend(Symbol level, Symbol vertex) {
    while (level < last_) {
      const Arc arc = graph_.from_lower_end(tree_[level + 1]);
      vertex = graph_.tip(arc);
      shrunk_with_[level] = removals_;
      graph_.each(graph_.tail(arc), [&](Arc out) {
        if (graph_.tip(out) == vertex) remove(out);
      });
      graph_.merge_ends(arc);
      tree_[level++] = arc;
      entered_with_[level] = removals_;
    }
    tree_[last_] = latest_ = graph_.first(vertex);
  }

  bool is_bridge(Arc cut) {
    const Symbol goal = graph_.tip(cut);
    const Symbol start = graph_.tail(cut);
    queue_[0] = start;
    seen_[start] = ++round_;
    for (Symbol done = 0, size = 1; done < size; ++done) {
      for (Arc arc = graph_.first(queue_[done]); graph_.is_arc(arc); arc = graph_.next(arc)) {
        const Symbol tip = graph_.tip(arc);
        if (arc == cut || seen_[tip] == round_) continue;
        if (tip == goal) return false;
        seen_[tip] = round_;
        queue_[size++] = tip;
      }
    }
    return true;
  }

  LinkedGraph<Storage> graph_;
  Object numbers_;
  Object contracted_;
  Symbol last_;  // level; negative if there is no further tree
  Array tree_;   // an arc for each level
  Array removed_;
  // The number of removals as each level was entered, and before its contraction.
  Array entered_with_;
  Array shrunk_with_;
  ArrayIn<Storage, std::uint64_t> seen_;
  Array queue_;
  Symbol removals_ = 0;
  std::uint64_t round_ = 0;
  Arc latest_ = kNoArc;
  Arc left_ = kNoArc;
};

}  // namespace rankwise::detail::spanning_trees
