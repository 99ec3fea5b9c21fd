#pragma once

// The search for Hamilton cycles in a small, dense graph, whose sets of vertices are single words.

#include <bit>

#include "kernels/base/assertion.hpp"
#include "kernels/families/graph_searches/graph_searches.hpp"

namespace rankwise::detail::graph_searches {

inline constexpr Symbol kMostDenseVertices = 20;

// Bit w of entry v: an edge leads from v to another vertex w.
inline std::vector<std::uint32_t> successor_masks(const Graph& graph) {
  RANKWISE_ASSERT(graph.vertices <= kMostDenseVertices);
  std::vector<std::uint32_t> masks(graph.vertices);
  for (const auto [from, to] : graph.edges) {
    if (from == to) continue;
    masks[from] |= 1U << to;
    if (!graph.directed) masks[to] |= 1U << from;
  }
  return masks;
}

inline bool is_small_and_dense(const Graph& graph) {
  if (graph.vertices > kMostDenseVertices) return false;
  return graph.vertices < 3 ||
         std::ranges::all_of(
             successor_masks(graph),
             [&](std::uint32_t mask) { return 3 * std::popcount(mask) >= 2 * graph.vertices; });
}

// Where dead ends are few, it is enough to keep a vertex from which to return.
template <class Storage>
class DenseHamiltonTree final : public backtrack::SearchTree {
 public:
  DenseHamiltonTree(const Graph& graph, bool possible)
      : possible_(possible),
        one_direction_(!graph.directed && graph.vertices > 2),
        successors_(successor_masks(graph)),
        unvisited_((1U << graph.vertices) - 1) {
    for (Symbol v = 0; v < graph.vertices; ++v) predecessors_ |= (successors_[v] & 1U) << v;
  }

  Symbol candidate(ObjectView prefix, Symbol after) override {
    if (prefix.empty()) return possible_ && after == kNoCandidate ? 1 : kNoCandidate;
    const std::uint32_t open = successors_[prefix.back() - 1] & unvisited_ & above(after);
    return open == 0 ? kNoCandidate : 1 + std::countr_zero(open);
  }

  bool place(ObjectView prefix, Symbol symbol) override {
    if (prefix.size() < 2) may_end_ = predecessors_ & above(one_direction_ ? symbol : 0);
    const std::uint32_t rest = unvisited_ ^ (1U << (symbol - 1));
    if (rest != 0 && (rest & may_end_) == 0) return false;
    unvisited_ = rest;
    return true;
  }

  void retract(ObjectView, Symbol symbol) override { unvisited_ |= 1U << (symbol - 1); }

 private:
  static std::uint32_t above(Symbol symbol) { return ~0U << std::max(symbol, 0); }

  bool possible_;
  bool one_direction_;
  ArrayIn<Storage, std::uint32_t> successors_;
  std::uint32_t unvisited_;
  std::uint32_t predecessors_ = 0;  // of the first vertex
  std::uint32_t may_end_ = 0;
};

}  // namespace rankwise::detail::graph_searches
