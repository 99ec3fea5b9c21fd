#pragma once

// The best tree that agrees with the first digits of the sweep, where the edges stand in some order
// of merit. It is the tree of Kruskal's method, but is mended and not rebuilt: a digit that agrees
// with it costs nothing, and one that does not exchanges a single edge.

#include <bit>
#include <cstdint>
#include <numeric>
#include <vector>

#include "kernels/families/spanning_trees/sweep.hpp"
#include "kernels/structures/graphs/greedy_forest.hpp"

namespace rankwise::detail::spanning_trees {

// Edges go by their positions in the sweep.
class GreedyCompletion {
 public:
  GreedyCompletion(const Sweep& sweep, const Object& best_first)
      : merit_of_(best_first.size()), tree_(best_first.size() / 64 + 1), links_(sweep.vertices) {
    for (const Symbol position : best_first) {
      merit_of_[position] = static_cast<Symbol>(by_merit_.size());
      by_merit_.push_back({position, sweep.edges[position].from, sweep.edges[position].to});
    }
    for (const Symbol position : graphs::greedy_forest(sweep, best_first)) flip(position);
  }

  bool has(Symbol position) const {
    const Symbol merit = merit_of_[position];
    return (tree_[merit / 64] >> merit % 64 & 1) != 0;
  }

  // Sets a digit, which some tree must have after the earlier ones, and forgets the later ones.
  // Returns the edge that it was exchanged with, or itself.
  Symbol decide(Symbol position, bool take) {
    for (; !exchanges_.empty() && exchanges_.back().decided >= position; exchanges_.pop_back()) {
      flip(exchanges_.back().decided);
      flip(exchanges_.back().other);
    }
    if (has(position) == take) return position;
    flip(position);
    std::iota(links_.begin(), links_.end(), 0);
    const Symbol other = take ? worst_on_cycle(position) : best_across_cut(position);
    flip(other);
    exchanges_.push_back({.decided = position, .other = other});
    return other;
  }

 private:
  struct Edge {
    Symbol position;
    Symbol from;
    Symbol to;
  };
  struct Exchange {
    Symbol decided;
    Symbol other;
  };

  void flip(Symbol position) {
    const Symbol merit = merit_of_[position];
    tree_[merit / 64] ^= std::uint64_t{1} << merit % 64;
  }

  // From the best.
  template <class Visit>
  void each_tree_edge(Visit visit) const {
    for (std::size_t word = 0; word < tree_.size(); ++word) {
      for (std::uint64_t bits = tree_[word]; bits != 0; bits &= bits - 1) {
        visit(by_merit_[64 * word + std::countr_zero(bits)]);
      }
    }
  }

  Symbol worst_on_cycle(Symbol decided) {
    each_tree_edge([&](const Edge& edge) {
      if (edge.position <= decided) graphs::unite(links_, edge.from, edge.to);
    });
    Symbol worst = decided;
    each_tree_edge([&](const Edge& edge) {
      if (edge.position <= decided || worst != decided) return;
      if (!graphs::unite(links_, edge.from, edge.to)) worst = edge.position;
    });
    return worst;
  }

  // No edge across the cut is better than the one that was in the tree.
  Symbol best_across_cut(Symbol decided) {
    each_tree_edge([&](const Edge& edge) { graphs::unite(links_, edge.from, edge.to); });
    for (Symbol& link : links_) link = links_[link];
    const Edge* edge = &by_merit_[merit_of_[decided]];
    while (edge->position <= decided || links_[edge->from] == links_[edge->to]) ++edge;
    return edge->position;
  }

  std::vector<Edge> by_merit_;
  Object merit_of_;                  // an edge's index there
  std::vector<std::uint64_t> tree_;  // a bit for each of those
  std::vector<Exchange> exchanges_;
  Object links_;
};

}  // namespace rankwise::detail::spanning_trees
