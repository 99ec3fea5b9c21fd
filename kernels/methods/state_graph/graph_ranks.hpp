#pragma once

#include <map>
#include <utility>
#include <vector>

#include "kernels/base/big.hpp"
#include "kernels/base/error.hpp"
#include "kernels/methods/state_graph/state_graph.hpp"

namespace rankwise::detail {

// Count, rank and unrank of codes, from a table of the paths that leave each state.
template <StateGraph G>
class GraphRanks {
  using State = typename G::State;

 public:
  static constexpr std::size_t kMostBytes = std::size_t{1} << 30;

  explicit GraphRanks(G graph) : graph_(std::move(graph)), layers_(graph_.start().remaining + 1) {
    layers_.back()[graph_.start()];
    for (std::size_t remaining = layers_.size() - 1; remaining > 0; --remaining) {
      for (const auto& entry : layers_[remaining]) {
        for (std::size_t i = 0; i < degree(entry.first); ++i) {
          if (layers_[remaining - 1].try_emplace(graph_.edge(entry.first, i).target).second) {
            charge(kBytesPerState);
          }
        }
      }
    }
    for (auto& layer : layers_) {
      for (auto& [state, count] : layer) {
        if (state.remaining == 0) count = 1;
        for (std::size_t i = 0; i < degree(state); ++i)
          count += paths(graph_.edge(state, i).target);
        charge(mpz_size(count.get_mpz_t()) * sizeof(mp_limb_t));
      }
    }
  }

  const BigInt& count() const { return paths(graph_.start()); }

  BigInt rank(ObjectView code) const {
    BigInt rank = 0;
    State state = graph_.start();
    for (const Symbol symbol : code) {
      const std::size_t taken = find_edge(graph_, state, symbol);
      for (std::size_t i = 0; i < taken; ++i) rank += paths(graph_.edge(state, i).target);
      state = graph_.edge(state, taken).target;
    }
    return rank;
  }

  Object unrank(BigInt rank) const {
    Object code;
    for (State state = graph_.start(); state.remaining > 0;) {
      Edge<State> edge = graph_.edge(state, 0);
      for (std::size_t i = 1; rank >= paths(edge.target); ++i) {
        rank -= paths(edge.target);
        edge = graph_.edge(state, i);
      }
      code.push_back(edge.symbol);
      state = std::move(edge.target);
    }
    return code;
  }

 private:
  static constexpr std::size_t kBytesPerState = sizeof(State) + 96;

  std::size_t degree(const State& state) const {
    return state.remaining == 0 ? 0 : graph_.degree(state);
  }
  const BigInt& paths(const State& state) const { return layers_[state.remaining].at(state); }

  void charge(std::size_t bytes) {
    bytes_ += bytes;
    if (bytes_ > kMostBytes) {
      refuse(
          "the table that ranks this family would pass its limit of {} MB; choose a smaller size",
          kMostBytes >> 20);
    }
  }

  G graph_;
  std::vector<std::map<State, BigInt>> layers_;  // by steps remaining
  std::size_t bytes_ = 0;
};

}  // namespace rankwise::detail
