// The search for Hamilton cycles grows a path from vertex 1. In an undirected graph the last vertex
// must be above the second, so that each cycle comes once. In a sparse graph most paths are dead
// ends, so each step draws its consequences (cycle_edges.hpp). A small, dense graph has few, and
// gets a cheaper search (dense_hamilton_tree.hpp).

#include "kernels/families/graph_searches/cycle_edges.hpp"
#include "kernels/families/graph_searches/dense_hamilton_tree.hpp"
#include "kernels/families/graph_searches/graph_searches.hpp"

namespace rankwise::detail::graph_searches {
namespace {

using backtrack::SymbolSet;

// Looking for cut-off vertices pays above large subtrees, unless the graph itself is vast.
constexpr Symbol kFewestLeftToCheck = 32;
constexpr Symbol kMostVerticesToCheck = 4096;

// Connected, and if bipartite, with sides of one size.
bool could_have_cycle(const Graph& graph) {
  const ExitLists lists(underlying_graph(graph));
  Object side(graph.vertices);
  Object queue{0};
  side[0] = 1;
  bool bipartite = true;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (const Exit exit : lists.of(queue[i])) {
      bipartite = bipartite && side[exit.to] != side[queue[i]];
      if (side[exit.to] != 0) continue;
      side[exit.to] = -side[queue[i]];
      queue.push_back(exit.to);
    }
  }
  return std::ssize(queue) == graph.vertices &&
         (!bipartite || 2 * std::ranges::count(side, 1) == graph.vertices);
}

// A directed graph becomes an undirected one in which vertex v is entered at node v and left at
// node v + n, with an edge between the two that every cycle must take.
Graph graph_of_nodes(const Graph& graph) {
  if (!graph.directed) return underlying_graph(graph);
  const Symbol n = graph.vertices;
  Graph split{.vertices = 2 * n};
  for (Symbol v = 0; v < n; ++v) split.edges.push_back({v, v + n});
  for (const auto [from, to] : graph.edges) split.edges.push_back({from + n, to});
  return underlying_graph(split);
}

struct NodeGraph {
  explicit NodeGraph(const Graph& original)
      : graph(graph_of_nodes(original)), lists(graph), possible(could_have_cycle(original)) {
    for (Symbol node = 0; node < graph.vertices; ++node) possible &= lists.of(node).size() >= 2;
  }

  Graph graph;
  ExitLists lists;
  bool possible;
};

// The path follows the chosen edges where it can, and elsewhere chooses one.
template <class Storage>
class HamiltonTree final : public backtrack::SearchTree {
 public:
  HamiltonTree(const NodeGraph& nodes, Symbol vertices)
      : vertices_(vertices),
        shift_(nodes.graph.vertices - vertices),
        possible_(nodes.possible),
        edges_(nodes.graph, nodes.lists),
        marks_(vertices),
        seen_(nodes.graph.vertices),
        queue_(nodes.graph.vertices) {
    for (Symbol v = 0; v < shift_ && possible_; ++v) possible_ = edges_.choose(edge(v + shift_, v));
    possible_ = possible_ && edges_.settle();
  }

  Symbol candidate(ObjectView prefix, Symbol after) override {
    if (prefix.empty()) return possible_ && after == kNoCandidate ? 1 : kNoCandidate;
    const Symbol head = head_of(prefix);
    const Symbol behind = behind_head(prefix);
    if (behind >= 0 && edges_.is_full(head)) {
      return after == kNoCandidate ? 1 + edges_.other_partner(head, behind) : kNoCandidate;
    }
    for (Symbol i = edges_.exit_from(head, after), end = edges_.end(head); i < end; ++i) {
      const Exit exit = edges_.exit(i);
      if (exit.to != behind && edges_.state(exit.edge) != State::dropped) return 1 + exit.to;
    }
    return kNoCandidate;
  }

  bool place(ObjectView prefix, Symbol symbol) override {
    marks_[prefix.size()] = edges_.mark();
    if (prefix.empty() || (prefix.size() > 1 && edges_.is_full(head_of(prefix)))) return true;
    if (decide(prefix, symbol - 1)) return true;
    retract(prefix, symbol);
    return false;
  }

  void retract(ObjectView prefix, Symbol) override {
    const std::size_t mark = marks_[prefix.size()];
    if (mark != edges_.mark()) edges_.undo_to(mark);
  }

 private:
  using State = typename CycleEdges<Storage>::State;

  Symbol head_of(ObjectView prefix) const { return prefix.back() - 1 + shift_; }
  Symbol behind_head(ObjectView prefix) const {
    if (shift_ > 0) return prefix.back() - 1;
    return prefix.size() > 1 ? prefix[prefix.size() - 2] - 1 : -1;
  }
  Symbol edge(Symbol from, Symbol to) const { return edges_.exit(edges_.exit_from(from, to)).edge; }

  bool decide(ObjectView prefix, Symbol next) {
    const Symbol head = head_of(prefix);
    const Symbol step = edge(head, next);
    if (edges_.state(step) == State::open && !edges_.choose(step)) return false;
    if (head == 0 && !rule_out_ends_below(next)) return false;
    if (!edges_.settle()) return false;
    const Symbol left = vertices_ - static_cast<Symbol>(prefix.size());
    return left < kFewestLeftToCheck || vertices_ > kMostVerticesToCheck ||
           reaches(next, head, shift_ > 0 ? 2 * left : left);
  }

  bool rule_out_ends_below(Symbol second) {
    for (Symbol i = edges_.begin(0); edges_.exit(i).to < second; ++i) {
      const Symbol last = edges_.exit(i).edge;
      const State state = edges_.state(last);
      if (state == State::chosen || (state == State::open && !edges_.drop(last))) return false;
    }
    return true;
  }

  // Whether so many nodes can be reached from `start` without entering the path at either end.
  bool reaches(Symbol start, Symbol head, Symbol wanted) {
    seen_[0] = seen_[head] = seen_[start] = ++round_;
    queue_[0] = start;
    Symbol size = 1;
    for (Symbol done = 0; done < size && size < wanted; ++done) {
      const Symbol node = queue_[done];
      for (Symbol i = edges_.begin(node), end = edges_.end(node); i < end; ++i) {
        const Exit exit = edges_.exit(i);
        if (seen_[exit.to] == round_ || edges_.state(exit.edge) == State::dropped) continue;
        seen_[exit.to] = round_;
        queue_[size++] = exit.to;
      }
    }
    return size == wanted;
  }

  Symbol vertices_;
  Symbol shift_;  // from the node at which a vertex is entered to that at which it is left
  bool possible_;
  CycleEdges<Storage> edges_;
  ArrayIn<Storage, std::size_t> marks_;
  ArrayIn<Storage, std::uint64_t> seen_;
  ArrayIn<Storage, Symbol> queue_;
  std::uint64_t round_ = 0;
};

// A path's completions depend on the unvisited vertices, on which of them it can go to next, and on
// which of them may come last.
class PathKeyWriter {
 public:
  explicit PathKeyWriter(const Graph& graph)
      : words_(SymbolSet::words_for(graph.vertices)),
        successors_(graph.vertices + 1),
        ends_by_second_(graph.vertices + 1) {
    std::vector<bool> closes(graph.vertices);
    const auto add_arc = [&](Symbol from, Symbol to) {
      successors_[from + 1].insert(to + 1);
      if (to == 0) closes[from] = true;
    };
    for (const auto [from, to] : graph.edges) {
      add_arc(from, to);
      if (!graph.directed) add_arc(to, from);
    }
    for (Symbol last = 1; last <= graph.vertices; ++last) {
      const Symbol highest_second = graph.directed ? graph.vertices : last - 1;
      for (Symbol second = 1; closes[last - 1] && second <= highest_second; ++second) {
        ends_by_second_[second].insert(last);
      }
    }
  }

  std::uint64_t* operator()(ObjectView path, const SymbolSet& visited, std::uint64_t* key) const {
    if (path.size() < 2) return key;  // there is only one such path
    for (std::size_t i = 0; i < words_; ++i) {
      const std::uint64_t unvisited = ~visited.words[i];
      *key++ = unvisited;
      *key++ = unvisited & successors_[path.back()].words[i];
      *key++ = unvisited & ends_by_second_[path[1]].words[i];
    }
    return key;
  }

 private:
  std::size_t words_;
  std::vector<SymbolSet> successors_;
  std::vector<SymbolSet> ends_by_second_;
};

}  // namespace

backtrack::Searched hamilton_search(const SharedGraph& graph, bool has_short_cycle) {
  const Symbol n = graph->vertices;
  const auto search_in = [&](const auto& make_tree, std::uint64_t step_cost) {
    const auto make_keyed_tree = [=] {
      using Tree = decltype(make_tree(PlainStorage{}));
      return backtrack::KeyedTree{std::make_unique<Tree>(make_tree(PlainStorage{})),
                                  PathKeyWriter(*graph)};
    };
    return with_memo(backtrack::searched(make_tree, n, n, step_cost), make_keyed_tree, n, n);
  };
  if (is_small_and_dense(*graph)) {
    const bool possible = n > 2 || has_short_cycle;
    return search_in(
        [=]<class Storage>(Storage) { return DenseHamiltonTree<Storage>(*graph, possible); }, 1);
  }
  const Lazy<NodeGraph> nodes([graph] { return NodeGraph(*graph); });
  return search_in([=]<class Storage>(Storage) { return HamiltonTree<Storage>(*nodes, n); },
                   step_cost_by_cycles(*graph));
}

}  // namespace rankwise::detail::graph_searches
