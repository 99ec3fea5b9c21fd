// The backlog code of a forest with given degrees. It has a symbol for each inner node and none for
// the leaves, which about halves a tail; finding levels costs the square of a tail's length.

#include <algorithm>
#include <bit>

#include "kernels/families/plane_trees/plane_trees.hpp"
#include "kernels/methods/state_graph/graph_order.hpp"

namespace rankwise::detail::plane_trees {
namespace {

// Paths are in the lexicographic order of the degrees, since more leaves leave less backlog.
struct InnerNodeGraph {
  struct State {
    Symbol remaining;
    Symbol backlog;  // of the next node
    Object counts;   // of the inner nodes still to come, by kind
    auto operator<=>(const State&) const = default;
  };

  State whole;
  Object degrees;  // of each kind
  Symbol nodes;
  int degree_bits;

  Symbol symbol_for(Symbol backlog, Symbol children) const {
    return (backlog + 1) << degree_bits | (children - 1);
  }
  static std::size_t kinds_left(const State& state) {
    return state.counts.size() - std::ranges::count(state.counts, 0);
  }

  // With more shared tables, their text would outgrow the memory that a listing keeps.
  static std::size_t few_lanes() { return 128; }
  State start() const { return whole; }
  static std::size_t degree(const State& state) { return (state.backlog + 1) * kinds_left(state); }
  Edge<State> edge(const State& state, std::size_t index) const {
    const std::size_t kinds = kinds_left(state);
    const auto backlog = static_cast<Symbol>(index / kinds);
    std::size_t kind = 0;
    for (index %= kinds; state.counts[kind] == 0 || index-- > 0;) ++kind;
    Edge<State> edge{symbol_for(backlog, degrees[kind]),
                     {state.remaining - 1, backlog + degrees[kind] - 1, state.counts}};
    --edge.target.counts[kind];
    return edge;
  }

  void encode(ObjectView forest, Object& code) const {
    code.clear();
    Symbol backlog = whole.backlog;
    for (const Symbol children : forest) {
      if (children > 0) code.push_back(symbol_for(backlog, children));
      backlog += children - 1;
    }
  }

  // Calls visit(its place in preorder, its children) for each inner node.
  template <class Visit>
  void each_node(ObjectView code, Visit visit) const {
    Symbol known = whole.backlog + 1;  // the roots, and the children of the nodes so far
    for (const Symbol symbol : code) {
      const Symbol children = (symbol & ((1 << degree_bits) - 1)) + 1;
      visit(known - (symbol >> degree_bits), children);
      known += children;
    }
  }

  void decode(ObjectView code, Object& forest) const {
    forest.assign(nodes, 0);
    each_node(code, [&](Symbol place, Symbol children) { forest[place] = children; });
  }

  Margins margins(ObjectView head) const {
    Margins margins;
    each_node(head, [&](Symbol place, Symbol) { margins.front = place + 1; });
    return margins;
  }
};

}  // namespace

Reading code_by_inner_nodes(const lattice_paths::ContentWords& words, Family& family) {
  const lattice_paths::Multiset& content = words.content();
  const Reading by_degrees{.roots = words.roots()};
  if (content.kinds() < 2) return by_degrees;
  const Symbol leaves = content.counts.front();
  const auto nodes = static_cast<Symbol>(content.size());
  const auto bits =
      static_cast<int>(std::bit_width(static_cast<unsigned>(content.symbols.back() - 1)));
  const std::int64_t largest = ((std::int64_t{leaves} + 1) << bits) - 1;
  if (width_for(largest) != LaneWidth::one) return by_degrees;

  const InnerNodeGraph graph{
      {nodes - leaves, words.roots() - 1, {content.counts.begin() + 1, content.counts.end()}},
      {content.symbols.begin() + 1, content.symbols.end()},
      nodes,
      bits};
  family.coding = {.length = static_cast<std::size_t>(nodes - leaves),
                   .largest = static_cast<Symbol>(largest),
                   .encode = std::bind_front(&InnerNodeGraph::encode, graph),
                   .decode = std::bind_front(&InnerNodeGraph::decode, graph),
                   .margins = std::bind_front(&InnerNodeGraph::margins, graph)};
  Order& lex = family.orders.front();
  lex.tiles = [graph, coding = family.coding, unrank = lex.unrank, id = CacheId()] {
    return std::make_unique<GraphTiles<InnerNodeGraph>>(
        graph, coding.largest, [=](const BigInt& rank) { return code_of(coding, unrank(rank)); },
        id);
  };
  return {.degree_bits = bits};
}

}  // namespace rankwise::detail::plane_trees
