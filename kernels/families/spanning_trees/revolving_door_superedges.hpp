#pragma once

// Edges joined in series and in parallel, and a Gray code for the choices within them (Knuth,
// exercise 7.2.1.6-99).
//
// A superedge is a node of a forest whose leaves are edges, and whose levels alternate between
// series and parallel. It is `linking` if the current spanning tree connects its two ends inside
// it. One child is designated and does as its parent does; the others are linking in a series node,
// and not in a parallel one. So the designation matters only where a node's `linking` differs from
// its `series`, and such a node is called uneasy. A triangle is a parallel node over the edge a and
// a series node over b and c. While a is in the tree the series node is not linking, so it is
// uneasy: it leaves out its designated child, and moving the designation turns the tree ab into ac.

#include <algorithm>

#include "kernels/model/stepping.hpp"

namespace rankwise::detail::spanning_trees {

template <class Storage>
class Superedges {
 public:
  // An edge's number, or above those a join. Node 0 stands before all others, and is uneasy.
  using Node = Symbol;

  Superedges(Symbol edges, ObjectView tree) : edges_(edges), newest_(edges) {
    for (const Symbol edge : tree) linking_.data()[edge] = 1;
    for (Node edge = 1; edge <= edges; ++edge) sibling_.data()[edge] = edge;
    series_.data()[0] = 1;
  }

  bool is_edge(Node node) const { return node <= edges_; }
  bool linking(Node node) const { return linking_[node] != 0; }

  // Returns the one edge that enters or leaves the tree.
  Symbol set_linking(Node node, Symbol linking) {
    linking_[node] = linking;
    while (!is_edge(node)) {
      node = designated_[node];
      linking_[node] = linking;
    }
    return node;
  }

  // A part of the same kind is absorbed: its children become the new node's.
  Node join(Node a, Node b, Symbol series) {
    const Node node = ++newest_;
    const Node older = std::min(a, b);
    const Node newer = std::max(a, b);
    const Node older_child = stand_in(older, series);
    const Node newer_child = stand_in(newer, series);
    swap_entries(sibling_, older_child, newer_child);  // makes one ring of two
    const bool older_is_odd = linking_[older] != series;
    designated_[node] = older_is_odd ? older_child : newer_child;
    linking_[node] = older_is_odd ? series ^ 1 : Symbol{linking_[newer]};
    series_[node] = series;
    sibling_[node] = node;
    parts_[2 * (node - edges_)] = a;
    parts_[2 * (node - edges_) + 1] = b;
    return node;
  }

  // Undoes the latest join but keeps the current tree, and returns that join's `a`.
  Node split() {
    const Node node = newest_--;
    const Node a = parts_[2 * (node - edges_)];
    const Node b = parts_[2 * (node - edges_) + 1];
    const Symbol series = series_[node];
    const Node chosen = designated_[node];
    Node holder = std::min(a, b);  // the older part, whose ring tends to be the shorter
    Node other = std::max(a, b);
    const Node first = stand_in(holder, series);
    swap_entries(sibling_, first, stand_in(other, series));
    if (!ring_holds(first, chosen)) std::swap(holder, other);
    linking_[holder] = linking_[node];
    linking_[other] = series;
    if (holder != chosen) designated_[holder] = chosen;
    return a;
  }

  // Starts a Gray code over no superedge; include() then adds those whose `linking` is final.
  void restart() {
    last_ = 0;
    focus_[0] = 0;
  }

  void include(Node root) {
    Symbol waiting = 0;
    for (Node node = root;; node = waiting_[--waiting]) {
      if (node != root || uneasy(node)) {
        before_[node] = std::exchange(last_, node);
        focus_[node] = node;
      }
      const Node first = designated_[node];
      Node child = first;
      for (Node next = first;;) {
        child = next;
        if (!is_edge(child)) waiting_[waiting++] = child;
        next = sibling_[child];
        if (next == first) break;
      }
      final_child_[node] = child;
      if (waiting == 0) return;
    }
  }

  // The last uneasy node in preorder that has a child left to designate moves on to it. Focus
  // pointers skip the nodes that have none left.
  bool step(Change& change) {
    const Node last = uneasy_from(last_);
    const Node node = focus_[last];
    if (node == 0) return false;
    focus_[last] = last;

    const Node from = designated_[node];
    const Node to = sibling_[from];
    const Symbol linking = linking_[node];
    designated_[node] = to;
    const Symbol old_edge = set_linking(from, linking ^ 1);
    const Symbol new_edge = set_linking(to, linking);
    change.removed = linking != 0 ? old_edge : new_edge;
    change.added = linking != 0 ? new_edge : old_edge;

    if (to == final_child_[node]) {
      final_child_[node] = from;
      const Node earlier = uneasy_from(before_[node]);
      focus_[node] = focus_[earlier];
      focus_[earlier] = earlier;
    }
    return true;
  }

  // Looks at every edge, and counts no mems.
  Object tree() const {
    Object tree;
    for (Symbol edge = 1; edge <= edges_; ++edge) {
      if (linking_.data()[edge] != 0) tree.push_back(edge);
    }
    return tree;
  }

 private:
  using Array = ArrayIn<Storage, Symbol>;

  bool uneasy(Node node) const { return linking_[node] != series_[node]; }

  Node uneasy_from(Node node) const {
    while (!uneasy(node)) node = before_[node];
    return node;
  }

  // The child by which a part is present in a join of this kind.
  Node stand_in(Node part, Symbol series) const {
    return !is_edge(part) && series_[part] == series ? designated_[part] : part;
  }

  bool ring_holds(Node first, Node wanted) const {
    for (Node child = first; child != wanted;) {
      child = sibling_[child];
      if (child == first) return false;
    }
    return true;
  }

  Array for_each_node() const { return Array(2 * static_cast<std::size_t>(edges_) + 1); }

  Symbol edges_;
  Node newest_;
  Node last_ = 0;  // in preorder
  Array linking_ = for_each_node();
  Array series_ = for_each_node();
  Array sibling_ = for_each_node();  // a node's children form a ring
  Array designated_ = for_each_node();
  Array parts_ = for_each_node();
  Array before_ = for_each_node();  // in preorder
  Array focus_ = for_each_node();
  Array final_child_ = for_each_node();  // the last to be designated in this round
  Array waiting_ = Array(edges_);
};

}  // namespace rankwise::detail::spanning_trees
