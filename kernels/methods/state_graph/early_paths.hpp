#pragma once

// A path of low rank follows the first edges almost to its end. So it can be found from counts of
// 64 bits near that end, however long it is, where a full unranking passes over a huge number for
// every symbol.

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include <algorithm>
#include "kernels/methods/state_graph/state_graph.hpp"

namespace rankwise::detail {

template <StateGraph G>
class EarlyPaths {
 public:
  // The code of that rank. Nothing, if it would take long to find.
  static std::optional<Object> unrank(const G& graph, std::uint64_t rank) {
    return EarlyPaths(graph, rank).find();
  }

 private:
  using State = typename G::State;
  static constexpr std::size_t kDeepest = 2000;

  EarlyPaths(const G& graph, std::uint64_t rank) : graph_(graph), rank_(rank) {}

  std::optional<Object> find() {
    std::vector<State> states = {graph_.start()};
    Object code;
    while (states.back().remaining > 0) {
      const Edge<State> first = graph_.edge(states.back(), 0);
      code.push_back(first.symbol);
      states.push_back(first.target);
    }
    for (; paths_from(states.back()) <= rank_; code.pop_back()) {
      if (states.pop_back(); steps_left_ <= 0 || states.empty()) return std::nullopt;
    }
    std::uint64_t rest = rank_;
    for (State state = states.back(); state.remaining > 0;) {
      Edge<State> edge = graph_.edge(state, 0);
      for (std::size_t index = 1; steps_left_ > 0 && paths_from(edge.target) <= rest; ++index) {
        rest -= paths_from(edge.target);
        if (steps_left_ > 0) edge = graph_.edge(state, index);
      }
      code.push_back(edge.symbol);
      state = edge.target;
    }
    return steps_left_ > 0 ? std::optional(code) : std::nullopt;
  }

  // Exact up to the rank, and otherwise just some greater number.
  std::uint64_t paths_from(const State& state) {
    if (state.remaining == 0) return 1;
    if (const auto known = paths_.find(state); known != paths_.end()) return known->second;
    if (++depth_ > kDeepest) steps_left_ = 0;
    std::uint64_t paths = 0;
    for (std::size_t index = 0, degree = graph_.degree(state);
         index < degree && paths <= rank_ && --steps_left_ > 0; ++index)
      paths = std::min(paths + paths_from(graph_.edge(state, index).target), rank_ + 1);
    --depth_;
    return paths_[state] = paths;
  }

  const G& graph_;
  std::uint64_t rank_;  // below 2^62
  std::map<State, std::uint64_t> paths_;
  std::int64_t steps_left_ = 200'000;
  std::size_t depth_ = 0;
};

}  // namespace rankwise::detail
