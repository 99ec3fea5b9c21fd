#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "kernels/base/error.hpp"
#include "kernels/families/graph_searches/graph_searches.hpp"
#include "kernels/families/graph_searches/vector_statistics.hpp"
#include "kernels/families/permutations/permutations.hpp"
#include "kernels/structures/graphs/weights.hpp"

namespace rankwise::detail::graph_searches {

// The edge that a Hamilton cycle takes for each of its steps.
class LightestEdges {
 public:
  LightestEdges(const Graph& graph, const graphs::Weights& weights)
      : vertices_(graph.vertices), directed_(graph.directed) {
    for (std::size_t i = 0; i < graph.edges.size(); ++i) {
      sorted_.emplace_back(key(graph.edges[i].from, graph.edges[i].to), weights.of_edge[i]);
    }
    std::ranges::sort(sorted_);
    if (vertices_ < 3 || vertices_ > kMostInMatrix) return;
    matrix_.resize(vertices_ * vertices_);
    for (std::size_t i = sorted_.size(); i-- > 0;) {
      const auto [cell, weight] = sorted_[i];
      matrix_[cell] = weight;
      if (!directed_) matrix_[cell % vertices_ * vertices_ + cell / vertices_] = weight;
    }
  }

  Objection objection(ObjectView cycle) const {
    if (cycle.empty()) return std::nullopt;
    if (cycle.front() != 1) return "it must start at vertex 1";
    if (Objection why = permutations::repetition(cycle)) return why;
    for (std::size_t i = 0; i < cycle.size(); ++i) {
      if (step_weight(cycle, i)) continue;
      return fmt::format("it has no edge to take from vertex {} to vertex {}", cycle[i],
                         cycle[(i + 1) % cycle.size()]);
    }
    if (!directed_ && cycle.size() > 2 && cycle[1] > cycle.back()) {
      return "it must run the other way round, so that its second vertex is below its last";
    }
    return std::nullopt;
  }

  std::int64_t weight(ObjectView cycle) const {
    std::int64_t sum = 0;
    if (matrix_.empty()) {
      for (std::size_t i = 0; i < cycle.size(); ++i) sum += step_weight(cycle, i).value_or(0);
      return sum;
    }
    Symbol from = cycle.back();
    for (const Symbol to : cycle) {
      sum += matrix_[(std::exchange(from, to) - 1) * vertices_ + to - 1];
    }
    return sum;
  }

  Symbol vertices() const { return static_cast<Symbol>(vertices_); }
  // Of a step that exists, among three vertices or more. These two count vertices from 0.
  std::int64_t between(Symbol from, Symbol to) const {
    if (!matrix_.empty()) return matrix_[from * vertices_ + to];
    return std::ranges::lower_bound(sorted_, key(from, to), {}, &Entry::first)->second;
  }
  // Calls visit(from, to, weight) for each step between two different vertices.
  template <class Visit>
  void each_step(Visit visit) const {
    std::int64_t before = -1;
    for (const auto& [cell, weight] : sorted_) {
      const auto from = static_cast<Symbol>(cell / vertices_);
      const auto to = static_cast<Symbol>(cell % vertices_);
      if (std::exchange(before, cell) == cell || from == to) continue;
      visit(from, to, weight);
      if (!directed_) visit(to, from, weight);
    }
  }

  // The weight of each step, row by row. Empty if the graph is too small or too large for lanes.
  const std::vector<std::int64_t>& matrix() const { return matrix_; }

  // With `weights` in the place of the matrix.
  StepWeights step_weights(const std::vector<std::int64_t>& weights) const {
    std::int64_t least = sorted_.empty() ? 0 : Bounds::any().most;
    for (const Entry& entry : sorted_) least = std::min(least, weights[entry.first]);
    Object excesses((vertices_ + 1) * (vertices_ + 1));
    for (const auto& [cell, weight] : sorted_) {
      const std::int64_t from = cell / vertices_ + 1;
      const std::int64_t to = cell % vertices_ + 1;
      const auto excess = static_cast<Symbol>(weights[cell] - least);
      excesses[from * (vertices_ + 1) + to] = excess;
      if (!directed_) excesses[to * (vertices_ + 1) + from] = excess;
    }
    StepWeights steps{static_cast<std::size_t>(vertices_), static_cast<std::uint32_t>(least)};
    do {
      steps.excesses.push_back(excesses);
      for (Symbol& excess : excesses)
        excess = static_cast<Symbol>(static_cast<std::uint32_t>(excess) >> 8);
    } while (std::ranges::max(excesses) > 0);
    return steps;
  }

 private:
  static constexpr std::int64_t kMostInMatrix = 255;    // so that a vertex is one byte
  using Entry = std::pair<std::int64_t, std::int64_t>;  // a key and a weight

  std::int64_t key(Symbol from, Symbol to) const {
    return directed_ || from < to ? from * vertices_ + to : to * vertices_ + from;
  }

  std::optional<std::int64_t> step_weight(ObjectView cycle, std::size_t i) const {
    const std::int64_t wanted = key(cycle[i] - 1, cycle[(i + 1) % cycle.size()] - 1);
    std::size_t at = std::ranges::lower_bound(sorted_, wanted, {}, &Entry::first) - sorted_.begin();
    if (!directed_ && vertices_ == 2) at += i;  // the way back needs an edge of its own
    if (at >= sorted_.size() || sorted_[at].first != wanted) return std::nullopt;
    return sorted_[at].second;
  }

  std::int64_t vertices_;
  bool directed_;
  std::vector<Entry> sorted_;
  std::vector<std::int64_t> matrix_;
};

}  // namespace rankwise::detail::graph_searches
