// Fleury's rule: leave no vertex that still has edges, unless there is a way back to it. So every
// prefix leads to a circuit.
//
// Take two triangles that share vertex 3. After 1-2-3, the edge back to 1 is refused, since it
// would strand the other triangle.

#include <array>
#include <bit>
#include <utility>

#include "kernels/families/graph_searches/graph_searches.hpp"

namespace rankwise::detail::graph_searches {
namespace {

// Whether the degrees allow a circuit, and every edge can be reached from the first.
bool is_eulerian(const Graph& graph, const ExitLists& lists) {
  if (graph.edges.empty()) return true;
  Object surplus(graph.vertices);
  for (const auto [from, to] : graph.edges) {
    ++surplus[from];
    --surplus[to];
  }
  std::vector<bool> reached(graph.vertices);
  Object queue{graph.edges.front().from};
  for (std::size_t i = 0; i < queue.size(); ++i) {
    if (reached[queue[i]]) continue;
    reached[queue[i]] = true;
    for (const Exit exit : lists.of(queue[i])) queue.push_back(exit.to);
  }
  return std::ranges::all_of(surplus,
                             [&](Symbol s) { return (graph.directed ? s : s % 2) == 0; }) &&
         std::ranges::all_of(graph.edges, [&](Graph::Edge edge) { return reached[edge.from]; });
}

// The unused exits of each vertex form a ring through a header, ascending (dancing links). Edge e
// is link 2e at its first end and, if it can be taken from there too, link 2e + 1 at its second.
template <class Storage>
class EulerTree final : public backtrack::SearchTree {
 public:
  EulerTree(const Graph& graph, const ExitLists& lists, bool possible)
      : possible_(possible),
        headers_(2 * static_cast<Symbol>(graph.edges.size())),
        next_(headers_ + graph.vertices),
        previous_(next_.size()),
        target_(headers_),
        taken_(graph.edges.size()),
        seen_(graph.vertices),
        queue_(graph.vertices) {
    for (Symbol link = 0; link < headers_; ++link) {
      next_[link] = previous_[link] = link;
      target_[link] = link % 2 == 0 ? graph.edges[link / 2].to : graph.edges[link / 2].from;
    }
    for (Symbol vertex = 0; vertex < graph.vertices; ++vertex) {
      Symbol last = headers_ + vertex;
      const auto append = [&](Symbol link) {
        previous_[link] = last;
        last = next_[last] = link;
      };
      for (const Exit exit : lists.of(vertex)) append(link_from(vertex, exit.edge));
      append(headers_ + vertex);
    }
    if (headers_ > 0) at_ = graph.edges.front().from;
  }

  Symbol candidate(ObjectView prefix, Symbol after) override {
    if (prefix.empty()) return possible_ && after == kNoCandidate ? 1 : kNoCandidate;
    const Symbol link = next_[after == kNoCandidate ? headers_ + at_ : link_from(at_, after - 1)];
    return link < headers_ ? (link >> 1) + 1 : kNoCandidate;
  }

  bool place(ObjectView prefix, Symbol symbol) override {
    const Symbol from = at_;
    const Symbol link = link_from(from, symbol - 1);
    taken_[prefix.size()] = link;
    unlink(link);
    unlink(link ^ 1);
    at_ = target_[link];
    if (next_[headers_ + from] >= headers_ || can_return_to(from)) return true;
    retract(prefix, symbol);
    return false;
  }

  void retract(ObjectView prefix, Symbol) override {
    const Symbol link = taken_[prefix.size()];
    relink(link ^ 1);
    relink(link);
    at_ = target_[link ^ 1];
  }

 private:
  Symbol link_from(Symbol vertex, Symbol edge) const {
    return 2 * edge + (target_[2 * edge + 1] == vertex ? 0 : 1);
  }

  void unlink(Symbol link) {
    const Symbol before = previous_[link];
    const Symbol after = next_[link];
    next_[before] = after;
    previous_[after] = before;
  }

  void relink(Symbol link) {
    next_[previous_[link]] = link;
    previous_[next_[link]] = link;
  }

  bool can_return_to(Symbol goal) {
    if (at_ == goal) return true;
    seen_[at_] = ++round_;
    queue_[0] = at_;
    for (std::size_t done = 0, size = 1; done < size; ++done) {
      for (Symbol link = next_[headers_ + queue_[done]]; link < headers_; link = next_[link]) {
        const Symbol to = target_[link];
        if (to == goal) return true;
        if (seen_[to] == round_) continue;
        seen_[to] = round_;
        queue_[size++] = to;
      }
    }
    return false;
  }

  bool possible_;
  Symbol headers_;
  Symbol at_ = 0;
  ArrayIn<Storage, Symbol> next_;
  ArrayIn<Storage, Symbol> previous_;
  ArrayIn<Storage, Symbol> target_;
  ArrayIn<Storage, Symbol> taken_;
  ArrayIn<Storage, std::uint64_t> seen_;
  ArrayIn<Storage, Symbol> queue_;
  std::uint64_t round_ = 0;
};

// The same tree for up to 64 edges, whose sets are words.
class SmallEulerTree final : public backtrack::SearchTree {
 public:
  using EdgeSet = std::uint64_t;
  static constexpr Symbol kMostEdges = 64;

  SmallEulerTree(const Graph& graph, const ExitLists& lists, bool possible)
      : possible_(possible), at_(graph.edges.front().from) {
    for (std::size_t edge = 0; edge < graph.edges.size(); ++edge) unused_ |= EdgeSet{1} << edge;
    exits_.resize(graph.vertices);
    entries_.resize(graph.vertices);
    for (Symbol vertex = 0; vertex < graph.vertices; ++vertex) {
      for (const Exit exit : lists.of(vertex)) {
        exits_[vertex] |= EdgeSet{1} << exit.edge;
        entries_[exit.to] |= EdgeSet{1} << exit.edge;
        both_ends_[exit.edge] = vertex ^ exit.to;
      }
    }
    for (Symbol vertex = 0; vertex < graph.vertices; ++vertex) {
      for (const Exit exit : lists.of(vertex)) onward_[exit.edge] |= exits_[exit.to];
    }
  }

  Symbol candidate(ObjectView prefix, Symbol after) override {
    if (prefix.empty()) return possible_ && after == kNoCandidate ? 1 : kNoCandidate;
    EdgeSet open = exits_[at_] & unused_;
    if (after != kNoCandidate) open &= ~EdgeSet{1} << (after - 1);
    return open == 0 ? kNoCandidate : std::countr_zero(open) + 1;
  }

  bool place(ObjectView /*prefix*/, Symbol symbol) override {
    const EdgeSet unused = unused_ ^ EdgeSet { 1 } << (symbol - 1);
    const Symbol to = at_ ^ both_ends_[symbol - 1];
    if ((exits_[at_] & unused) != 0 && to != at_) {
      EdgeSet reached = exits_[to] & unused;
      for (EdgeSet followed = 0; (reached & entries_[at_]) == 0;) {
        const EdgeSet fresh = reached & ~std::exchange(followed, reached);
        if (fresh == 0) return false;
        for (EdgeSet rest = fresh; rest != 0; rest &= rest - 1)
          reached |= onward_[std::countr_zero(rest)] & unused;
      }
    }
    unused_ = unused;
    at_ = to;
    return true;
  }

  void retract(ObjectView /*prefix*/, Symbol symbol) override {
    unused_ ^= EdgeSet{1} << (symbol - 1);
    at_ ^= both_ends_[symbol - 1];
  }

 private:
  bool possible_;
  Symbol at_;
  EdgeSet unused_ = 0;
  std::vector<EdgeSet> exits_;
  std::vector<EdgeSet> entries_;
  std::array<Symbol, kMostEdges> both_ends_{};  // their exclusive or
  std::array<EdgeSet, kMostEdges> onward_{};    // the exits where an edge can lead
};

}  // namespace

backtrack::Searched euler_search(const SharedGraph& graph) {
  const Lazy<ExitLists> lists([graph] { return ExitLists(*graph); });
  const Lazy<bool> possible([=] { return is_eulerian(*graph, *lists); });
  const auto make_tree = [=]<class Storage>(Storage) {
    return EulerTree<Storage>(*graph, *lists, *possible);
  };
  const auto edges = static_cast<Symbol>(graph->edges.size());
  // The edges that a trail has taken also tell where it ends.
  const auto write_key = [words = backtrack::SymbolSet::words_for(edges)](
                             ObjectView, const backtrack::SymbolSet& taken, std::uint64_t* key) {
    std::ranges::copy(taken.words, key);
    return key + words;
  };
  const auto make_keyed_tree = [=] {
    if (edges <= SmallEulerTree::kMostEdges)
      return backtrack::KeyedTree{std::make_unique<SmallEulerTree>(*graph, *lists, *possible),
                                  write_key};
    return backtrack::KeyedTree{
        std::make_unique<EulerTree<PlainStorage>>(make_tree(PlainStorage{})), write_key};
  };
  return with_memo(backtrack::searched(make_tree, edges, edges, step_cost_by_cycles(*graph)),
                   make_keyed_tree, edges, edges);
}

}  // namespace rankwise::detail::graph_searches
