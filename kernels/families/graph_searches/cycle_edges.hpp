#pragma once

#include "kernels/families/graph_searches/exit_lists.hpp"
#include "kernels/model/storage.hpp"

namespace rankwise::detail::graph_searches {

// Which edges of a simple graph are chosen for a Hamilton cycle, dropped, or still open. Three
// rules draw the consequences of a choice: a node with two chosen edges drops its others, a node
// with only two edges left chooses both, and an edge that would close a short cycle is dropped.
// In the 2 by 3 grid, the corners choose their edges, the middle nodes then drop the edge between
// them, and the cycle is found with no search.
//
// A function that returns false has met a contradiction, and the caller must undo.
template <class Storage>
class CycleEdges {
 public:
  enum class State : std::uint8_t { open, chosen, dropped };

  CycleEdges(const Graph& graph, const ExitLists& lists)
      : nodes_(graph.vertices),
        first_(lists.first),
        exits_(lists.exits),
        ends_(graph.edges),
        states_(graph.edges.size(), State::open),
        trail_(graph.edges.size()),
        live_(nodes_),
        chosen_(nodes_),
        partners_(nodes_),
        far_end_(nodes_),
        pending_(nodes_) {
    for (Symbol node = 0; node < nodes_; ++node) {
      far_end_[node] = node;
      if ((live_[node] = end(node) - begin(node)) == 2) pending_[waiting_++] = node;
    }
  }

  Symbol begin(Symbol node) const { return first_[node]; }
  Symbol end(Symbol node) const { return first_[node + 1]; }
  Exit exit(Symbol index) const { return exits_[index]; }
  State state(Symbol edge) const { return states_[edge]; }
  bool is_full(Symbol node) const { return chosen_[node] == 2; }
  // Of a full node's two neighbours on the cycle.
  Symbol other_partner(Symbol node, Symbol one) const { return partners_[node] ^ one; }

  // The first of a node's exits that leads to `least` or above; end(node) if none does.
  Symbol exit_from(Symbol node, Symbol least) const {
    constexpr Symbol kShortList = 8;
    Symbol low = begin(node);
    Symbol high = end(node);
    while (high - low > kShortList) {
      const Symbol middle = low + (high - low) / 2;
      (exit(middle).to < least ? low : high) = middle;
    }
    while (low < high && exit(low).to < least) ++low;
    return low;
  }

  // The edge must be open, here and in drop.
  bool choose(Symbol edge) {
    const auto [u, v] = record(edge, State::chosen);
    const Symbol a = far_end_[u];
    const Symbol b = far_end_[v];
    far_end_[a] = b;
    far_end_[b] = a;
    partners_[u] ^= v;
    partners_[v] ^= u;
    const bool fills_u = ++chosen_[u] == 2;
    const bool fills_v = ++chosen_[v] == 2;
    ++all_chosen_;
    if ((fills_u && !drop_others(u)) || (fills_v && !drop_others(v))) return false;
    if (all_chosen_ >= nodes_ - 1) return true;
    const Symbol index = exit_from(a, b);
    if (index == end(a)) return true;
    const Exit closing = exit(index);
    return closing.to != b || state(closing.edge) != State::open || drop(closing.edge);
  }

  bool drop(Symbol edge) {
    const auto [u, v] = record(edge, State::dropped);
    const bool u_lives = lose_edge(u);
    return lose_edge(v) && u_lives;
  }

  // Chooses the edges of the nodes that are down to two, until none is left.
  bool settle() {
    while (waiting_ > 0) {
      const Symbol node = pending_[--waiting_];
      for (Symbol i = begin(node); !is_full(node); ++i) {
        const Symbol edge = exit(i).edge;
        if (state(edge) == State::open && !choose(edge)) return false;
      }
    }
    return true;
  }

  std::size_t mark() const { return decided_; }

  void undo_to(std::size_t mark) {
    waiting_ = 0;
    while (decided_ > mark) {
      const Symbol edge = trail_[--decided_];
      const Graph::Edge ends = ends_[edge];
      const auto [u, v] = ends;
      if (state(edge) == State::dropped) {
        ++live_[u];
        ++live_[v];
      } else {
        // A node inside a path still names what was its far end.
        const Symbol a = --chosen_[u] == 0 ? u : Symbol{far_end_[u]};
        const Symbol b = --chosen_[v] == 0 ? v : Symbol{far_end_[v]};
        far_end_[a] = u;
        far_end_[b] = v;
        partners_[u] ^= v;
        partners_[v] ^= u;
        --all_chosen_;
      }
      states_[edge] = State::open;
    }
  }

 private:
  Graph::Edge record(Symbol edge, State state) {
    states_[edge] = state;
    trail_[decided_++] = edge;
    return ends_[edge];
  }

  bool lose_edge(Symbol node) {
    const Symbol live = --live_[node];
    if (live == 2 && !is_full(node)) pending_[waiting_++] = node;
    return live >= 2;
  }

  bool drop_others(Symbol node) {
    for (Symbol i = begin(node); live_[node] > 2; ++i) {
      const Symbol edge = exit(i).edge;
      if (state(edge) == State::open && !drop(edge)) return false;
    }
    return true;
  }

  Symbol nodes_;
  ArrayIn<Storage, Symbol> first_;
  ArrayIn<Storage, Exit> exits_;
  ArrayIn<Storage, Graph::Edge> ends_;
  ArrayIn<Storage, State> states_;
  ArrayIn<Storage, Symbol> trail_;     // the edges that are not open, in order
  ArrayIn<Storage, Symbol> live_;      // how many of a node's edges are not dropped
  ArrayIn<Storage, Symbol> chosen_;    // and how many are chosen
  ArrayIn<Storage, Symbol> partners_;  // the exclusive or of where those lead
  ArrayIn<Storage, Symbol> far_end_;   // of the path of chosen edges that ends here
  ArrayIn<Storage, Symbol> pending_;   // nodes that are down to two edges
  std::size_t decided_ = 0;
  std::size_t waiting_ = 0;
  Symbol all_chosen_ = 0;
};

}  // namespace rankwise::detail::graph_searches
