#pragma once

// Smith's revolving door with series-parallel reductions: Knuth's Algorithm 7.2.1.6S'.
//
// The trees with a superedge e are those of the graph with e contracted, and the rest are those
// with e deleted. We always branch on a superedge of the current tree, so contracting changes no
// edge, and the later turn to deleting exchanges just one. Between branches the graph is reduced
// until it has no parallel edges and no degree below 3. Once it is a single vertex, every superedge
// is settled, and nearly all steps are the Gray code within those.

#include "kernels/families/spanning_trees/revolving_door_links.hpp"
#include "kernels/families/spanning_trees/revolving_door_shards.hpp"
#include "kernels/families/spanning_trees/revolving_door_superedges.hpp"

namespace rankwise::detail::spanning_trees {

template <class Storage>
class DoorWalk {
 public:
  // The minor must be connected.
  explicit DoorWalk(const Minor& minor)
      : superedges_(minor.highest_number, minor.first_tree()),
        graph_(minor.graph),
        superedge_(minor.numbers),
        settled_(minor.numbers.size()),
        history_(2 * (minor.numbers.size() + minor.graph.vertices)),
        thin_(2 * minor.numbers.size() + minor.graph.vertices),
        mark_(minor.graph.vertices, kNoArc),
        reached_(minor.graph.vertices) {
    for (Symbol vertex = 0; vertex < minor.graph.vertices; ++vertex) {
      join_parallels_at(vertex);
      note_degree(vertex, graph_.degree(vertex));
    }
    descend();
  }

  bool next() { return superedges_.step(change_) || next_branch(); }
  Change change() const { return change_; }
  Object tree() const { return superedges_.tree(); }

 private:
  using Array = ArrayIn<Storage, Symbol>;
  using Arc = typename LinkedGraph<Storage>::Arc;
  static constexpr Arc kNoArc = LinkedGraph<Storage>::kNoArc;

  // An entry of the history is one of these and an arc.
  enum Action : Symbol { kRemoved, kMerged, kJoined, kSettled, kBranched };
  static constexpr int kActionBits = 3;

  void record(Action action, Arc arc) { history_[actions_++] = arc << kActionBits | action; }

  bool in_tree(Arc arc) const { return superedges_.linking(superedge_[arc / 2]); }

  void note_degree(Symbol vertex, Symbol degree) {
    if (degree <= 2) thin_[thin_count_++] = vertex;
  }

  void remove(Arc arc) {
    graph_.remove(arc, [this](Symbol end, Symbol degree) { note_degree(end, degree); });
    record(kRemoved, arc);
  }

  // The caller then takes `lost` out of the graph.
  void join(Arc kept, Arc lost, Symbol series) {
    superedge_[kept / 2] = superedges_.join(superedge_[kept / 2], superedge_[lost / 2], series);
    record(kJoined, kept);
  }

  void join_parallel(Arc kept, Arc lost) {
    if (kept == kNoArc) return;
    join(kept, lost, 0);
    remove(lost);
  }

  // A plain edge leaves nothing to choose, and so is not kept.
  void settle(Arc arc) {
    const Symbol superedge = superedge_[arc / 2];
    if (superedges_.is_edge(superedge)) return;
    settled_[settled_count_++] = superedge;
    record(kSettled, arc);
  }

  void unmark_neighbours(Symbol vertex) {
    graph_.each(vertex, [&](Arc arc) { mark_[graph_.tip(arc)] = kNoArc; });
  }

  void join_parallels_at(Symbol vertex) {
    graph_.each(vertex, [&](Arc arc) {
      const Arc twin = mark_[graph_.tip(arc)];
      if (twin == kNoArc) mark_[graph_.tip(arc)] = arc;
      join_parallel(twin, arc);
    });
    unmark_neighbours(vertex);
  }

  void contract(Arc arc) {
    arc = graph_.from_lower_end(arc);
    remove(arc);
    const Symbol u = graph_.tail(arc);
    const Symbol v = graph_.tip(arc);
    // Marking all of a hub's neighbours for each of its spokes would take quadratic time.
    if (const std::int64_t few = graph_.degree(u); graph_.degree(v) > few * few) {
      graph_.each(u, [&](Arc out) { join_parallel(graph_.between(v, graph_.tip(out)), out); });
    } else {
      graph_.each(v, [&](Arc out) { mark_[graph_.tip(out)] = out; });
      graph_.each(u, [&](Arc out) { join_parallel(mark_[graph_.tip(out)], out); });
      unmark_neighbours(v);
    }
    graph_.merge_ends(arc);
    record(kMerged, arc);
    site_ = v;
  }

  void reduce() {
    while (thin_count_ > 0) {
      const Symbol vertex = thin_[--thin_count_];
      const Symbol degree = graph_.degree(vertex);
      if (degree != 1 && degree != 2) continue;
      const Arc arc = graph_.first(vertex);
      if (degree == 1) {
        settle(arc);
      } else {
        join(graph_.next(arc), arc, 1);
      }
      contract(arc);
    }
  }

  // Contracts down to one vertex, and starts the Gray code there.
  void descend() {
    for (reduce(); graph_.degree(site_) > 0; reduce()) {
      // Deleting at a low degree soon brings more reductions.
      const Symbol vertex = graph_.tail(graph_.from_lower_end(graph_.first(site_)));
      const Arc arc = graph_.find(vertex, [&](Arc out) { return in_tree(out); });
      record(kBranched, arc);
      ++branches_;
      settle(arc);
      contract(arc);
    }
    superedges_.restart();
    // The first to be settled are the shallowest, so they go last, where most steps happen.
    for (Symbol i = settled_count_; i-- > 0;) superedges_.include(settled_[i]);
  }

  // Returns the arc of the latest branch, with the graph as it was before that.
  Arc undo_branch() {
    for (--branches_;;) {
      const Symbol entry = history_[--actions_];
      const Arc arc = entry >> kActionBits;
      switch (entry & ((1 << kActionBits) - 1)) {
        case kRemoved: graph_.restore(arc); break;
        case kMerged: graph_.part_ends(arc); break;
        case kJoined: superedge_[arc / 2] = superedges_.split(); break;
        case kSettled: --settled_count_; break;
        default: return arc;
      }
    }
  }

  // Another arc between the two parts of the tree without `cut`, unless that is a bridge.
  Arc replacement(Arc cut) {
    Symbol count = 0;
    const auto reach = [&](Symbol vertex) {
      mark_[vertex] = cut;
      reached_[count++] = vertex;
    };
    const auto leads_out = [&](Arc arc) { return arc != cut && mark_[graph_.tip(arc)] == kNoArc; };
    reach(graph_.tail(cut));
    for (Symbol i = 0; i < count; ++i) {
      graph_.each(reached_[i], [&](Arc arc) {
        if (leads_out(arc) && in_tree(arc)) reach(graph_.tip(arc));
      });
    }
    Arc found = kNoArc;
    for (Symbol i = 0; i < count && found == kNoArc; ++i) {
      found = graph_.find(reached_[i], leads_out);
    }
    for (Symbol i = 0; i < count; ++i) mark_[reached_[i]] = kNoArc;
    return found;
  }

  [[gnu::noinline]] bool next_branch() {
    while (branches_ > 0) {
      const Arc leaving = undo_branch();
      const Arc entering = replacement(leaving);
      if (entering == kNoArc) continue;
      change_.removed = superedges_.set_linking(superedge_[leaving / 2], 0);
      change_.added = superedges_.set_linking(superedge_[entering / 2], 1);
      settle(leaving);
      remove(leaving);
      site_ = graph_.tail(leaving);
      descend();
      return true;
    }
    return false;
  }

  Superedges<Storage> superedges_;
  LinkedGraph<Storage> graph_;
  Array superedge_;  // what each edge of the graph stands for
  Array settled_;    // superedges that were contracted or deleted
  Array history_;
  Array thin_;  // vertices whose degree may be 1 or 2
  Array mark_;  // of vertices; kNoArc between uses
  Array reached_;
  Symbol settled_count_ = 0;
  Symbol actions_ = 0;
  Symbol thin_count_ = 0;
  Symbol branches_ = 0;  // contractions whose deletion is still to come
  Symbol site_ = 0;      // the vertex of the latest change
  Change change_;
};

}  // namespace rankwise::detail::spanning_trees
