#pragma once

// A graph in doubly linked lists, whose changes are undone in reverse order (dancing links).

#include "kernels/model/storage.hpp"
#include "kernels/structures/graphs/graph.hpp"

namespace rankwise::detail::spanning_trees {

template <class Storage>
class LinkedGraph {
 public:
  // Edge i is the arcs 2i and 2i + 1. The heads of the vertices' lists come after all arcs.
  using Arc = Symbol;
  static constexpr Arc kNoArc = -1;

  // Leaves out the loops.
  explicit LinkedGraph(const graphs::Graph& graph)
      : arcs_(static_cast<Arc>(2 * graph.edges.size())),
        tip_(arcs_),
        next_(arcs_ + graph.vertices),
        previous_(arcs_ + graph.vertices),
        degree_(graph.vertices) {
    for (Arc head = arcs_; head < arcs_ + graph.vertices; ++head) {
      next_[head] = previous_[head] = head;
    }
    for (Arc arc = 0; arc < arcs_; ++arc) {
      const auto [from, to] = graph.edges[arc / 2];
      if (from == to) continue;
      const Symbol tail = arc % 2 == 0 ? from : to;
      tip_[arc] = arc % 2 == 0 ? to : from;
      next_[arc] = head(tail);
      previous_[arc] = previous_[head(tail)];
      relink(arc);
      ++degree_[tail];
    }
  }

  Symbol tip(Arc arc) const { return tip_[arc]; }
  Symbol tail(Arc arc) const { return tip_[arc ^ 1]; }
  // Not positive for a vertex that was merged into another.
  Symbol degree(Symbol vertex) const { return degree_[vertex]; }

  // An arc that was just removed still knows its next.
  Arc first(Symbol vertex) const { return next_[head(vertex)]; }
  Arc next(Arc arc) const { return next_[arc]; }
  bool is_arc(Arc arc) const { return arc < arcs_; }

  template <class Test>
  Arc find(Symbol vertex, Test test) const {
    for (Arc arc = first(vertex); is_arc(arc); arc = next(arc)) {
      if (test(arc)) return arc;
    }
    return kNoArc;
  }

  template <class Visit>
  void each(Symbol vertex, Visit visit) const {
    for (Arc arc = first(vertex); is_arc(arc); arc = next(arc)) visit(arc);
  }

  // The same edge, leaving the end of lower degree.
  Arc from_lower_end(Arc arc) const {
    return degree(tail(arc)) <= degree(tip(arc)) ? arc : arc ^ 1;
  }

  // Either arc of an edge between the two.
  Arc between(Symbol u, Symbol v) const {
    if (degree(u) > degree(v)) std::swap(u, v);
    return find(u, [&](Arc arc) { return tip(arc) == v; });
  }

  // Removes an edge, and tells each end's new degree to lowered(vertex, degree).
  template <class Lowered>
  void remove(Arc arc, Lowered lowered) {
    for (const Arc side : {arc, arc ^ 1}) {
      const Arc after = next_[side];
      const Arc before = previous_[side];
      next_[before] = after;
      previous_[after] = before;
      const Symbol end = tip(side);
      lowered(end, --degree_[end]);
    }
  }

  void restore(Arc arc) {
    for (const Arc side : {arc ^ 1, arc}) {
      relink(side);
      ++degree_[tip(side)];
    }
  }

  // Gives the tail's arcs to the tip, at the front of its list. No edge may join the two any more.
  void merge_ends(Arc removed) {
    const Symbol u = tail(removed);
    const Symbol v = tip(removed);
    const Symbol moved = degree(u);
    if (moved == 0) return;
    each(u, [&](Arc arc) { tip_[arc ^ 1] = v; });
    link(previous_[head(u)], first(v));
    link(head(v), first(u));
    degree_[v] += moved;
    degree_[u] = -moved;
  }

  void part_ends(Arc removed) {
    const Symbol u = tail(removed);
    const Symbol v = tip(removed);
    const Symbol moved = -degree(u);
    if (moved == 0) return;
    const Arc last = previous_[head(u)];
    link(head(v), next(last));
    next_[last] = previous_[first(u)] = head(u);
    each(u, [&](Arc arc) { tip_[arc ^ 1] = u; });
    degree_[v] -= moved;
    degree_[u] = moved;
  }

 private:
  Arc head(Symbol vertex) const { return arcs_ + vertex; }

  void link(Arc before, Arc after) {
    next_[before] = after;
    previous_[after] = before;
  }

  void relink(Arc arc) {
    next_[previous_[arc]] = arc;
    previous_[next_[arc]] = arc;
  }

  Arc arcs_;
  ArrayIn<Storage, Symbol> tip_;
  ArrayIn<Storage, Arc> next_;
  ArrayIn<Storage, Arc> previous_;
  ArrayIn<Storage, Symbol> degree_;
};

}  // namespace rankwise::detail::spanning_trees
