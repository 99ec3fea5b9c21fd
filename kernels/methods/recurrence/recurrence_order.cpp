#include "kernels/methods/recurrence/recurrence_order.hpp"

#include "kernels/base/lazy.hpp"
#include "kernels/methods/state_graph/graph_successor.hpp"
#include "kernels/methods/state_graph/graph_tiles.hpp"

namespace rankwise::detail {
namespace {

// The triangle without its dead ends. A symbol is an edge's number.
struct TriangleGraph {
  struct State {
    Symbol remaining;
    Symbol column;
    auto operator<=>(const State&) const = default;
  };

  State first;
  Triangle::Recurrence edges;

  State start() const { return first; }
  std::size_t degree(State state) const {
    const auto [level, down] = edges(state.remaining, state.column);
    return (state.column < state.remaining ? level : 0) +
           (state.column > 1 || state.remaining == 1 ? down : 0);
  }
  Edge<State> edge(State state, std::size_t index) const {
    const Symbol level = edges(state.remaining, state.column).level;
    const Symbol number = static_cast<Symbol>(index) + (state.column < state.remaining ? 0 : level);
    return {number, {state.remaining - 1, state.column - (number < level ? 0 : 1)}};
  }
};

TileMaker decoded_tiles(const TriangleGraph& graph, const Lazy<Triangle>& table, Recode decode) {
  if (decode == nullptr) return {};
  const Symbol n = graph.first.remaining;
  const auto paths = [=, id = CacheId()] {
    return std::make_unique<GraphTiles<TriangleGraph>>(
        graph, n, [table](const BigInt& rank) { return table->unrank(rank); }, id);
  };
  return recoded_tiles({.length = static_cast<std::size_t>(n), .largest = n},
                       {.own_tiles = paths, .to_code = decode});
}

}  // namespace

Order recurrence_order(const RecurrenceOrder& described) {
  const TriangleGraph graph{{described.n, described.k}, described.edges};
  const Lazy<Triangle> table(
      [graph] { return Triangle(graph.first.remaining, graph.first.column, graph.edges); });
  return {
      .name = "recurrence",
      .definition = described.definition,
      .rank = [table, path_of = described.path_of](
                  ObjectView object) { return table->rank(path_of(object)); },
      .unrank =
          [table, decode = described.decode](const BigInt& rank) {
            Object object;
            decode(table->unrank(rank), object);
            return object;
          },
      .steps = stepping([table, graph, coding = Coding{.decode = described.decode}]<class Storage>(
                            Storage, const BigInt& rank) {
        return GraphSuccessor<TriangleGraph, Storage>(graph, coding, table->unrank(rank));
      }),
      .tiles = decoded_tiles(graph, table, described.decode_lanes)};
}

}  // namespace rankwise::detail
