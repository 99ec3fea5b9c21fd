#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "kernels/base/assertion.hpp"
#include "kernels/methods/state_graph/state_graph.hpp"
#include "kernels/tiles/table_cache.hpp"
#include "kernels/tiles/tile.hpp"

namespace rankwise::detail {

// Writes the paths through a range of a state's edges, from `lane` on. Returns the lane after them.
template <StateGraph G>
std::size_t write_paths(const G& graph, const typename G::State& state, std::size_t first_edge,
                        std::size_t end_edge, TailTable& table, std::size_t lane = 0) {
  if (state.remaining == 0) return lane + 1;
  for (std::size_t i = first_edge; i < end_edge; ++i) {
    const auto [symbol, target] = graph.edge(state, i);
    const std::size_t end = target.remaining == 0
                                ? lane + 1
                                : write_paths(graph, target, 0, graph.degree(target), table, lane);
    table.fill(table.depth() - state.remaining, lane, end - lane, symbol);
    lane = end;
  }
  return lane;
}

// Where the paths from a state stand: in the last rows of a table, from a lane on.
struct WrittenPaths {
  const TailTable* table = nullptr;
  std::size_t lane = 0;

  void copy(std::size_t rows, std::size_t lanes, TailTable& into, std::size_t into_lane) const {
    RANKWISE_ASSERT(into.width() == table->width() && into_lane + lanes <= into.size());
    with_lane_type(into.width(), [&]<class T>(T) {
      if constexpr (sizeof(T) <= sizeof(Symbol)) {
        const Rows<T> from = table->rows<T>();
        for (std::size_t back = 1; back <= rows; ++back) {
          std::copy_n(from[table->depth() - back] + lane, lanes,
                      into.row_to_fill<T>(into.depth() - back) + into_lane);
        }
      }
    });
  }
};

// A graph whose long paths have no more than so many choices may name this as its `deepest_tail`.
inline constexpr Symbol kFewChoices = 16;
inline constexpr std::size_t kDeepestSparseTail = 2048;

// Tiles of a state graph. The head is a path from the start, as short as the cap on lanes allows;
// the tails are the paths onward from its last state. All heads that end in that state share one
// table, built on the first visit: in Dyck words, 1100 and 1010 both end at level 0 with the same
// number of steps left, so they have the same tails.
//
// States near the end recur, so each gets a node, which remembers how its edges divide into tables
// and longer heads. The stem is the part of the head before those states. It has no nodes: they
// would cost the length times the degree, which is gigabytes for a long object.
template <StateGraph G>
class GraphTiles final : public TileStream {
  using State = typename G::State;

 public:
  // Fuller tiles spread the cost of the head further, but their tables fall out of the L2 cache.
  static constexpr std::size_t kMostLanes = kTileLanes;
  // Neighbouring edges with fewer paths than this share a table, to avoid a run of tiny tiles.
  static constexpr std::size_t kFewLanes = 512;

  GraphTiles(G graph, Symbol largest, std::function<Object(const BigInt&)> code_at, CacheId id)
      : graph_(std::move(graph)), largest_(largest), code_at_(std::move(code_at)), cache_(id) {}

  void seek(const BigInt& position) override {
    path_.clear();
    passing_.reset();
    if (cache_.renew_if_full()) forget();
    stem_.clear();
    head_.clear();
    const Object code = code_at_(position);
    State state = graph_.start();
    while (is_in_stem(state))
      state = grow_stem(state, find_edge(graph_, state, code[head_.size()]));
    Node* node = &node_for(state);
    while (true) {
      const std::size_t edge =
          code.empty() ? 0 : find_edge(graph_, node->state, code[head_.size()]);
      Branch* branch = node->branches.data();
      while (branch->end_edge <= edge) ++branch;
      path_.push_back({node, branch});
      if (branch->lanes > 0) break;
      node = descend();
    }
    lane_ = lane_of(ObjectView(code).subspan(head_.size()));
    RANKWISE_ASSERT(lane_ < path_.back().branch->lanes);
  }

  Tile next(std::size_t most) override {
    if (!path_.empty() && lane_ == path_.back().branch->lanes) advance();
    if (path_.empty()) return {};
    Branch& branch = *path_.back().branch;
    if (branch.table == nullptr && !passing_) find_table(path_.back().node->state, branch);
    const std::size_t size = std::min(most, branch.lanes - lane_);
    lane_ += size;
    const TailTable* const tails = passing_ ? &*passing_ : branch.table;
    return {.size = size, .head = head_, .tails = tails, .first = lane_ - size};
  }

 private:
  struct Node;
  // Edges of one state: either a range that forms a table, or one edge that extends the head.
  struct Branch {
    std::size_t first_edge = 0;
    std::size_t end_edge = 0;
    std::size_t lanes = 0;  // 0 if it extends the head
    const TailTable* table = nullptr;
    Node* child = nullptr;
    Symbol symbol = 0;
  };
  struct Node {
    State state;
    std::vector<Branch> branches;
  };
  struct Step {
    Node* node;
    Branch* branch;
  };
  struct Tails {
    std::size_t paths = 0;
    WrittenPaths written = {};
  };
  struct StemStep {
    State state;
    std::size_t edge;
  };
  struct TableKey {
    std::uint64_t hash;
    State state;
    std::size_t first_edge;
    bool operator==(const TableKey&) const = default;
  };

  // The tables of paths with one choice left take a third of the depth's cube in bytes.
  static constexpr Symbol kDeepestKept = 400;
  static constexpr std::size_t kTooMany = kMostLanes + 1;
  static constexpr std::size_t kBytesPerEntry = sizeof(State) + sizeof(Tails) + 56;

  // Paths from a state, or kTooMany if they do not fit a table.
  std::size_t paths(const State& state) {
    if (state.remaining == 0) return 1;
    if (static_cast<std::size_t>(state.remaining) >= deepest_tail()) return kTooMany;
    return tails_of(state).paths;
  }

  Tails& tails_of(const State& state) {
    if (const auto known = tails_.find(state); known != tails_.end()) return known->second;
    std::size_t sum = 0;
    const std::size_t degree = graph_.degree(state);
    for (std::size_t i = 0; i < degree && sum < kTooMany; ++i) {
      sum += paths(graph_.edge(state, i).target);
    }
    cache_.charge(kBytesPerEntry);
    return tails_[state] = {.paths = std::min(sum, kTooMany)};
  }

  // A table of several edges serves one state alone. A graph with many states of high degree would
  // spend its time building those, and may name a lower threshold. One with few gains from a
  // higher.
  std::size_t few_lanes() const {
    if constexpr (requires { graph_.few_lanes(); }) return graph_.few_lanes();
    return kFewLanes;
  }

  // Long paths with few choices share a head only if their tails are deep.
  std::size_t deepest_tail() const {
    if constexpr (requires { graph_.deepest_tail; }) return graph_.deepest_tail;
    return kDeepestTail;
  }

  std::vector<Branch> divide(const State& state) {
    std::vector<Branch> branches;
    const std::size_t degree = state.remaining == 0 ? 1 : graph_.degree(state);
    if (const std::size_t all = paths(state);
        all < kTooMany && (degree > 1 || state.remaining < 2)) {
      branches.push_back({.first_edge = 0, .end_edge = degree, .lanes = all});
      return branches;
    }
    for (std::size_t i = 0; i < degree; ++i) {
      const std::size_t lanes = degree == 1 ? kTooMany : paths(graph_.edge(state, i).target);
      const bool few = lanes < few_lanes();
      if (few && i > 0 && branches.back().lanes > 0 && branches.back().lanes + lanes < kTooMany) {
        branches.back().end_edge = i + 1;
        branches.back().lanes += lanes;
      } else {
        branches.push_back({.first_edge = i, .end_edge = i + 1, .lanes = few ? lanes : 0});
      }
    }
    return branches;
  }

  Node& node_for(const State& state) {
    auto known = nodes_.find(state);
    if (known == nodes_.end()) {
      known = nodes_.emplace(state, Node{state, divide(state)}).first;
      cache_.charge(2 * kBytesPerEntry + known->second.branches.capacity() * sizeof(Branch));
    }
    return known->second;
  }

  bool is_in_stem(const State& state) const {
    const auto remaining = static_cast<std::size_t>(state.remaining);
    return remaining > deepest_tail() ||
           (remaining > 2 && static_cast<std::size_t>(graph_.degree(state)) > kMostLanes);
  }

  State grow_stem(const State& from, std::size_t index) {
    Edge<State> edge = graph_.edge(from, index);
    stem_.push_back({from, index});
    head_.push_back(edge.symbol);
    return std::move(edge.target);
  }

  // Starts the path anew after the next stem, if there is one.
  bool advance_stem() {
    while (!stem_.empty()) {
      const StemStep last = std::move(stem_.back());
      stem_.pop_back();
      head_.pop_back();
      if (last.edge + 1 == static_cast<std::size_t>(graph_.degree(last.state))) continue;
      State state = grow_stem(last.state, last.edge + 1);
      while (is_in_stem(state)) state = grow_stem(state, 0);
      enter(node_for(state));
      return true;
    }
    return false;
  }

  void enter(Node& node) { path_.push_back({&node, node.branches.data()}); }

  // Moves to the next branch of the last node that has one.
  bool advance_path() {
    while (path_.back().branch == &path_.back().node->branches.back()) {
      path_.pop_back();
      if (path_.empty()) return false;
      head_.pop_back();
    }
    ++path_.back().branch;
    return true;
  }

  // Extends the head along the last step's branch.
  Node* descend() {
    const auto [node, branch] = path_.back();
    if (branch->child == nullptr) {
      const Edge<State> edge = graph_.edge(node->state, branch->first_edge);
      branch->symbol = edge.symbol;
      branch->child = &node_for(edge.target);
    }
    head_.push_back(branch->symbol);
    return branch->child;
  }

  void advance() {
    lane_ = 0;
    passing_.reset();
    if (!advance_path() && !advance_stem()) return;
    if (cache_.renew_if_full()) forget();
    while (path_.back().branch->lanes == 0) enter(*descend());
  }

  // Drops every node, then retraces the path.
  void forget() {
    std::vector<std::ptrdiff_t> taken;
    taken.reserve(path_.size());
    for (const Step& step : path_) taken.push_back(step.branch - step.node->branches.data());
    const State root = path_.empty() ? graph_.start() : path_.front().node->state;
    nodes_.clear();
    tails_.clear();
    path_.clear();
    head_.resize(stem_.size());
    for (const std::ptrdiff_t index : taken) {
      Node* node = path_.empty() ? &node_for(root) : descend();
      path_.push_back({node, node->branches.data() + index});
    }
  }

  std::size_t lane_of(ObjectView tail) {
    std::size_t lane = 0;
    State state = path_.back().node->state;
    std::size_t first = path_.back().branch->first_edge;
    for (const Symbol symbol : tail) {
      const std::size_t taken = find_edge(graph_, state, symbol);
      for (std::size_t i = std::exchange(first, 0); i < taken; ++i) {
        lane += paths(graph_.edge(state, i).target);
      }
      state = graph_.edge(state, taken).target;
    }
    return lane;
  }

  // As write_paths, but it walks each state's paths only once, and copies them from then on.
  void write(const State& state, std::size_t first_edge, std::size_t end_edge, TailTable& table,
             std::size_t lane) {
    if (state.remaining <= 2) {
      write_paths(graph_, state, first_edge, end_edge, table, lane);
      return;
    }
    for (std::size_t i = first_edge; i < end_edge; ++i) {
      const auto [symbol, target] = graph_.edge(state, i);
      Tails& tails = tails_of(target);
      table.fill(table.depth() - state.remaining, lane, tails.paths, symbol);
      if (tails.written.table != nullptr) {
        tails.written.copy(target.remaining, tails.paths, table, lane);
      } else {
        write(target, 0, graph_.degree(target), table, lane);
        tails.written = {.table = &table, .lane = lane};
        newly_written_.push_back(&tails.written);
      }
      lane += tails.paths;
    }
  }

  // States need not be hashable, so the hash is that of the branch's first path.
  TableKey key_of(const State& state, const Branch& branch) const {
    std::uint64_t hash = mix_hash(branch.lanes, branch.first_edge);
    std::size_t index = branch.first_edge;
    for (State at = state; at.remaining > 0; index = 0) {
      Edge<State> edge = graph_.edge(at, index);
      hash = mix_hash(hash, static_cast<std::uint64_t>(edge.symbol));
      at = std::move(edge.target);
    }
    return {.hash = hash, .state = state, .first_edge = branch.first_edge};
  }

  // A deep table that was only copied from others is not kept, but copied again the next time.
  void find_table(const State& state, Branch& branch) {
    const auto write_table = [&]() -> TailTable& {
      TailTable& table = passing_.emplace(branch.lanes, state.remaining, largest_);
      write(state, branch.first_edge, branch.end_edge, table, 0);
      return table;
    };
    if (state.remaining > kDeepestKept) {
      write_table();
      if (newly_written_.empty()) return;
    }
    branch.table = &cache_.get(key_of(state, branch), [&]() -> TailTable {
      return std::move(passing_ ? *passing_ : write_table());
    });
    passing_.reset();
    // The cache has moved the table, or has kept an equal one from another thread.
    for (WrittenPaths* const written : newly_written_) written->table = branch.table;
    newly_written_.clear();
  }

  G graph_;
  Symbol largest_;
  std::function<Object(const BigInt&)> code_at_;

  CacheHandle cache_;
  std::map<State, Node> nodes_;
  std::map<State, Tails> tails_;
  std::vector<WrittenPaths*> newly_written_;
  std::optional<TailTable> passing_;  // the last branch's table, if it is not kept

  std::vector<StemStep> stem_;
  std::vector<Step> path_;  // one step for each later symbol of the head, then the table's
  Object head_;
  std::size_t lane_ = 0;
};

}  // namespace rankwise::detail
