#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <limits>
#include <memory>
#include <utility>
#include <vector>

#include "kernels/methods/state_graph/graph_tiles.hpp"

namespace rankwise::detail {

// A graph in which every state's edges are the last ones of the widest state with as many steps
// remaining, as when the symbols ascend. `edge_index` is find_edge without the search.
template <class G>
concept NestedGraph = StateGraph<G> && requires(const G graph, const typename G::State state) {
  { graph.widest(std::size_t{}) } -> std::same_as<typename G::State>;
  { graph.edge_index(state, Symbol{}) } -> std::convertible_to<std::size_t>;
};

// Tiles of a nested graph. The tails of any state are the end of the widest state's list, so one
// table for each depth serves them all, and neither time nor memory grows with the states' number
// or degree. In the combinations of 0 to 4, the table of depth 2 might hold 12 13 14 23 24 34. The
// head 0 takes all of it, the head 1 its last three lanes, and the head 2 its last.
template <NestedGraph G>
class NestedTiles final : public TileStream {
  using State = typename G::State;

 public:
  NestedTiles(G graph, Symbol largest, std::function<Object(const BigInt&)> code_at, CacheId id)
      : graph_(std::move(graph)), largest_(largest), code_at_(std::move(code_at)), cache_(id) {}

  void seek(const BigInt& position) override {
    if (last_paths_.empty()) count_last_paths();
    path_.clear();
    head_.clear();
    left_ = 1;
    State state = graph_.start();
    bool in_head = true;
    for (const Symbol symbol : code_at_(position)) {
      const Step step{state, graph_.edge_index(state, symbol)};
      in_head = in_head && paths_from(step) == kTooMany;
      if (in_head) {
        extend_head(step);
      } else {
        left_ += paths_from({state, step.edge + 1});
      }
      state = graph_.edge(state, step.edge).target;
    }
  }

  Tile next(std::size_t most) override {
    if (left_ == 0 && !advance()) return {};
    const std::size_t block = (left_ - 1) / kMostCells;
    const std::size_t in_block = left_ - block * kMostCells;
    const TailTable& tails = table(graph_.start().remaining - head_.size(), block);
    const std::size_t size = std::min(most, in_block);
    left_ -= size;
    return {.size = size, .head = head_, .tails = &tails, .first = tails.size() - in_block};
  }

 private:
  // In one table, so that all those in use fit the L2 cache. A last step may have any number of
  // edges: they go in blocks of this size, counted from the end.
  static constexpr std::size_t kMostCells = std::size_t{1} << 15;
  static constexpr std::size_t kTooMany = std::numeric_limits<std::size_t>::max();

  struct Step {
    State state;
    std::size_t edge;
  };
  struct Recent {
    std::size_t block = 0;
    const TailTable* table = nullptr;
  };

  // The paths that take this edge or a later one, or kTooMany if no table holds them all.
  std::size_t paths_from(const Step& step) const {
    const auto depth = static_cast<std::size_t>(step.state.remaining);
    const std::size_t edges = graph_.degree(step.state) - step.edge;
    if (depth == 1) return edges;
    const bool fits = depth < last_paths_.size() && edges < last_paths_[depth].size();
    return fits ? last_paths_[depth][edges] : kTooMany;
  }

  void count_last_paths() {
    last_paths_.assign(std::min<std::size_t>(graph_.start().remaining, kDeepestTail) + 1, {0});
    for (std::size_t depth = 2; depth < last_paths_.size(); ++depth) {
      const State widest = graph_.widest(depth);
      std::vector<std::size_t>& sums = last_paths_[depth];
      for (std::size_t edge = graph_.degree(widest); edge-- > 0;) {
        const std::size_t more = paths_from({graph_.edge(widest, edge).target, 0});
        if (more > kMostCells / depth - sums.back()) break;
        sums.push_back(sums.back() + more);
      }
    }
  }

  State extend_head(const Step& step) {
    Edge<State> edge = graph_.edge(step.state, step.edge);
    path_.push_back(step);
    head_.push_back(edge.symbol);
    return std::move(edge.target);
  }

  bool advance() {
    while (!path_.empty()) {
      Step step = std::move(path_.back());
      path_.pop_back();
      head_.pop_back();
      if (++step.edge == static_cast<std::size_t>(graph_.degree(step.state))) continue;
      while (paths_from(step) == kTooMany) step = {extend_head(step), 0};
      left_ = paths_from(step);
      return true;
    }
    return false;
  }

  const TailTable& table(std::size_t depth, std::size_t block) {
    if (cache_.renew_if_full()) recent_.fill({});
    Recent& recent = recent_[depth];
    if (recent.table == nullptr || recent.block != block) {
      const auto build = [&] { return build_table(depth, block); };
      recent = {.block = block, .table = &cache_.get(std::array{depth, block}, build)};
    }
    return *recent.table;
  }

  TailTable build_table(std::size_t depth, std::size_t block) const {
    const State widest = graph_.widest(depth);
    const std::size_t end = depth == 0 ? 1 : graph_.degree(widest) - block * kMostCells;
    const std::size_t edges = depth < 2 ? std::min(end, kMostCells) : last_paths_[depth].size() - 1;
    const std::size_t lanes = depth < 2 ? edges : last_paths_[depth].back();
    TailTable table(lanes, depth, largest_);
    write_paths(graph_, widest, end - edges, end, table);
    return table;
  }

  G graph_;
  Symbol largest_;
  std::function<Object(const BigInt&)> code_at_;

  // For each depth from 2, the paths through the last 0, 1, 2, ... edges, while a table holds them.
  std::vector<std::vector<std::size_t>> last_paths_;
  CacheHandle cache_;
  std::array<Recent, kDeepestTail + 1> recent_;  // by depth

  std::vector<Step> path_;  // one step for each symbol of the head
  Object head_;
  std::size_t left_ = 0;  // tails still to come after this head
};

}  // namespace rankwise::detail
