// Hamilton cycles merge on a frontier (hamilton_machine.hpp), which only counts. In their own order
// they merge as Bellman, Held and Karp do: by the set of vertices visited, and the last of them.

#include "kernels/families/graph_searches/tour_machines.hpp"

#include <bit>

#include "kernels/methods/frontier/frontier_sweep.hpp"
#include "kernels/methods/frontier/hamilton_machine.hpp"

namespace rankwise::detail::graph_searches {
namespace {

using VertexBits = std::uint64_t;
constexpr Symbol kMostVisitedBits = 64;

struct Visit {
  VertexBits unvisited;
  std::uint32_t last;
  // The lowest vertex that may end the cycle. Its second vertex tells this, if it is undirected.
  std::uint32_t lowest_end;
};

VertexBits vertex_bit(int vertex) { return VertexBits{1} << vertex; }

class VisitedSetMachine final : public Machine {
 public:
  VisitedSetMachine(const LightestEdges& edges, bool directed)
      : directed_(directed), exits_(edges.vertices()), entries_(edges.vertices()) {
    edges.each_step([this](Symbol from, Symbol to, std::int64_t) {
      exits_[from] |= vertex_bit(to);
      entries_[to] |= vertex_bit(from);
    });
  }

  void start(KeyBuffer& state) override {
    state.put(
        Visit{.unvisited = ~VertexBits{0} >> (64 - exits_.size()), .last = 0, .lowest_end = 0});
  }

  void expand(std::size_t depth, KeyView state, Moves& moves) override {
    const auto visit = state_from<Visit>(state);
    moves.is_object = visit.unvisited == 0;
    for (VertexBits open = depth == 0 ? 1 : exits_[visit.last] & visit.unvisited; open != 0;
         open &= open - 1) {
      const int vertex = std::countr_zero(open);
      const VertexBits unvisited = visit.unvisited ^ vertex_bit(vertex);
      const int lowest = depth == 1 && !directed_ ? vertex : static_cast<int>(visit.lowest_end);
      const VertexBits ends =
          entries_[0] & -vertex_bit(lowest) & (unvisited != 0 ? unvisited : vertex_bit(vertex));
      if (ends == 0 || !may_finish(vertex, unvisited, ends)) continue;
      moves.add(vertex + 1,
                Visit{.unvisited = unvisited,
                      .last = static_cast<std::uint32_t>(vertex),
                      .lowest_end = static_cast<std::uint32_t>(std::countr_zero(ends))});
    }
  }

 private:
  // Each unvisited vertex must be within reach, and have a way in and another way out.
  bool may_finish(int last, VertexBits unvisited, VertexBits ends) const {
    VertexBits unreached = unvisited & ~exits_[last];
    for (VertexBits pending = unvisited & exits_[last]; pending != 0;) {
      const int vertex = std::countr_zero(pending);
      const VertexBits out = exits_[vertex] & unvisited;
      const VertexBits in = entries_[vertex] & (unvisited | vertex_bit(last));
      const VertexBits both = in | out;
      if ((ends & vertex_bit(vertex)) == 0 && (out == 0 || (both & (both - 1)) == 0)) return false;
      pending = (pending & (pending - 1)) | (out & unreached);
      unreached &= ~out;
    }
    return unreached == 0;
  }

  bool directed_;
  std::vector<VertexBits> exits_;
  std::vector<VertexBits> entries_;
};

class StepWeightFold final : public PathFold {
 public:
  explicit StepWeightFold(std::shared_ptr<const LightestEdges> edges)
      : edges_(std::move(edges)), leaving_(edges_->vertices()) {
    std::vector<bool> has_exit(leaving_.size());
    edges_->each_step([&](Symbol from, Symbol, std::int64_t weight) {
      const Bounds own{weight, weight};
      leaving_[from] = has_exit[from] ? leaving_[from].hull(own) : own;
      has_exit[from] = true;
    });
  }

  std::int64_t step(const Move& move, KeyView, KeyBuffer&) override {
    if (move.depth == 0) return 0;
    return edges_->between(static_cast<Symbol>(state_from<Visit>(move.from).last), move.symbol - 1);
  }
  Bounds rest(std::size_t, KeyView state, KeyView) override {
    const auto visit = state_from<Visit>(state);
    const auto last = static_cast<Symbol>(visit.last);
    if (visit.unvisited == 0) return {edges_->between(last, 0), edges_->between(last, 0)};
    Bounds sum;
    for (VertexBits left = visit.unvisited | vertex_bit(last); left != 0; left &= left - 1) {
      const Bounds exit = leaving_[std::countr_zero(left)];
      // An edge can be the extreme of both its ends, so only these sums can overflow.
      if (__builtin_add_overflow(sum.least, exit.least, &sum.least) ||
          __builtin_add_overflow(sum.most, exit.most, &sum.most)) {
        return Bounds::any();
      }
    }
    return sum;
  }

 private:
  std::shared_ptr<const LightestEdges> edges_;
  std::vector<Bounds> leaving_;  // the weights of each vertex's exits
};

// A slot multiplies the states by about 4, and a vertex doubles the sets.
bool is_narrow(const graphs::HamiltonFrontier& frontier, Symbol vertices) {
  constexpr std::size_t kAlwaysNarrow = 6;
  return vertices > kMostVisitedBits ||
         frontier.slots() <= std::max<std::size_t>(kAlwaysNarrow, vertices / 2 + 2);
}

}  // namespace

void add_tour_machines(Family& family, const Graph& graph,
                       const std::shared_ptr<const LightestEdges>& edges) {
  if (graph.vertices < 3 || !graphs::is_quick_to_sweep(graph)) return;
  std::vector<FoldMaker>& weight_folds = family.statistics.front().folds;
  const std::optional<graphs::HamiltonFrontier> frontier = graphs::HamiltonFrontier::of(graph);
  if (frontier && is_narrow(*frontier, graph.vertices)) {
    family.machines.push_back(frontier->machine());
    weight_folds.push_back(frontier->weight_fold(std::bind_front(&LightestEdges::between, edges)));
  }
  if (graph.vertices > kMostVisitedBits) return;
  family.machines.push_back({.make =
                                 [edges, directed = graph.directed] {
                                   return std::make_unique<VisitedSetMachine>(*edges, directed);
                                 },
                             .sequence = MachineType::Sequence::ascending,
                             .appends = true});
  weight_folds.emplace_back([edges] { return std::make_unique<StepWeightFold>(edges); });
}

}  // namespace rankwise::detail::graph_searches
