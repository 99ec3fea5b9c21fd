#pragma once

// Most families are the paths through a graph of states (Nijenhuis and Wilf, chapter 13). The
// symbols along a path are an object's code, and paths are ordered by the edges they take. A family
// gives the states and edges; graph_order.hpp makes the rest.

#include <concepts>
#include <cstddef>

#include "kernels/base/object.hpp"

namespace rankwise::detail {

template <class State>
struct Edge {
  Symbol symbol;
  State target;
};

// `remaining` counts a state's steps to the end of any path, and falls by one along each edge.
// There are no dead ends: until it is 0, a state has edges, and their symbols differ.
template <class G>
concept StateGraph = std::totally_ordered<typename G::State> &&
                     requires(const G graph, const typename G::State state, std::size_t index) {
                       { state.remaining } -> std::convertible_to<std::size_t>;
                       { graph.start() } -> std::same_as<typename G::State>;
                       { graph.degree(state) } -> std::convertible_to<std::size_t>;
                       { graph.edge(state, index) } -> std::same_as<Edge<typename G::State>>;
                     };

// The index of the edge that carries `symbol`, or the state's degree if none does.
template <StateGraph G>
std::size_t find_edge(const G& graph, const typename G::State& state, Symbol symbol) {
  const std::size_t degree = graph.degree(state);
  std::size_t index = 0;
  while (index < degree && graph.edge(state, index).symbol != symbol) ++index;
  return index;
}

}  // namespace rankwise::detail
