#pragma once

// What the permutations with k cycles and those with k runs share. Each is a path in a state graph
// whose steps pick the entries from left to right, out of a row of the unused values.

#include <memory>
#include <span>
#include <string>

#include "kernels/families/permutations/machines.hpp"
#include "kernels/families/permutations/permutations.hpp"
#include "kernels/methods/appending/appending_tree.hpp"
#include "kernels/methods/state_graph/graph_order.hpp"

namespace rankwise::detail::permutations {

// How an edge's symbol brings one of the unused values to the front of their row, and back.
struct Picking {
  void (*pick)(std::span<Symbol> unused, Symbol symbol);
  void (*put_back)(std::span<Symbol> unused, Symbol symbol);
  // The value that `pick` would bring.
  Symbol (*peek)(ObjectView unused, Symbol symbol);
  // Undoes decode().
  Object (*path_of)(ObjectView permutation);

  // The row starts as first, first + 1, ...
  void decode(ObjectView path, Object& permutation, Symbol first = 1) const;
};

// The row stays ascending, so a path is the Lehmer code.
extern const Picking kInOrder;
// Symbol s swaps the front with the value s + 1 places later. The greatest symbol takes the front.
extern const Picking kBySwaps;

// Turns tiles of paths into tiles of permutations, with the row of unused values as the alphabet.
std::unique_ptr<TileStream> picked_tiles(std::unique_ptr<TileStream> paths, Picking picking,
                                         Symbol n);

// The graph's paths as a tree that appends the values picked.
template <StateGraph G>
struct PickedValues {
  struct State {
    typename G::State vertex;
    Object unused;
    Object next;  // the value that each edge picks
  };

  G graph;
  Picking picking;

  State start() const { return {graph.start(), identity(graph.start().remaining), {}}; }
  void append(State& state, Symbol value) const {
    const auto edge =
        graph.edge(state.vertex, std::ranges::find(state.next, value) - state.next.begin());
    state.vertex = edge.target;
    picking.pick(state.unused, edge.symbol);
    state.unused.erase(state.unused.begin());
  }
  Children children(State& state) const {
    if (state.unused.empty()) return {};
    state.next.resize(graph.degree(state.vertex));
    for (std::size_t i = 0; i < state.next.size(); ++i) {
      state.next[i] = picking.peek(state.unused, graph.edge(state.vertex, i).symbol);
    }
    return {.kind = Children::Kind::list, .list = state.next};
  }
};

// `order` has its rank and unrank.
template <StateGraph G>
Order select_order(Order order, const G& graph, Picking picking) {
  const Symbol n = graph.start().remaining;
  const Coding paths{
      .length = static_cast<std::size_t>(n),
      .largest = n,
      .encode = [=](ObjectView permutation, Object& path) { path = picking.path_of(permutation); },
      .decode = [=](ObjectView path, Object& permutation) { picking.decode(path, permutation); }};
  order = graph_order(std::move(order), graph, paths);
  order.tiles = [=, tiles = order.tiles] { return picked_tiles(tiles(), picking, n); };
  if (lists_fit(n, n)) append_by(order, PickedValues<G>{graph, picking}, Prefixes::Trend::distinct);
  return order;
}

// The sizes of either family, whose k is the number of its `parts`.
struct Restriction {
  Symbol n;
  Symbol k;

  static Restriction of(const Arguments& arguments);
  bool possible() const { return std::min(n, 1) <= k && k <= n; }
};

template <StateGraph G>
class RestrictedPicking final : public Machine {
 public:
  explicit RestrictedPicking(Restriction size) : graph_{size} {}

  void start(KeyBuffer& state) override { state.put(graph_.start()); }
  void expand(std::size_t, KeyView key, Moves& moves) override {
    if (!graph_.size.possible()) return;
    const auto state = state_from<typename G::State>(key);
    moves.is_object = state.remaining == 0;
    for (std::size_t i = 0, degree = moves.is_object ? 0 : graph_.degree(state); i < degree; ++i) {
      const auto edge = graph_.edge(state, i);
      moves.add(edge.symbol, edge.target);
    }
  }

 private:
  G graph_;
};

// Without a count or orders.
Family restricted(Restriction size, std::string parts, Symbol (*count_parts)(ObjectView));
FamilyType restricted_type(const std::string& parts, std::string definition,
                           std::function<Family(const Arguments&)> make, std::string benchmark);

}  // namespace rankwise::detail::permutations
