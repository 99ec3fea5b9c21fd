// Merino's theorem: on an undirected graph, the recurrent states by their grains are as many as the
// spanning trees by their external activity, shifted by the edges that miss the sink. So the
// machine decides each edge in turn, and remembers how the frontier is connected. An edge is active
// if earlier ones of the tree already join its ends. In a triangle only the tree of the first two
// edges has one, and so one state has 2 grains and the others have 1.

#include <algorithm>
#include <utility>

#include "kernels/families/arborescences/arborescences.hpp"
#include "kernels/families/spanning_trees/forest_plan.hpp"
#include "kernels/methods/frontier/frontier_sweep.hpp"
#include "kernels/methods/frontier/slot_bytes.hpp"

namespace rankwise::detail::arborescences {
namespace {

using spanning_trees::EdgeSlots;

constexpr Symbol kInactive = 0;
constexpr Symbol kInTree = 1;
constexpr Symbol kActive = 2;

class ActivityMachine final : public Machine {
 public:
  explicit ActivityMachine(std::shared_ptr<const EdgeSlots> edges) : edges_(std::move(edges)) {}

  void start(KeyBuffer& state) override { graphs::append_numbered_slots(state, edges_->slots); }
  void expand(std::size_t depth, KeyView state, Moves& moves) override {
    moves.is_object = depth == edges_->ends.size();
    if (moves.is_object) return;
    const auto& [from, to] = edges_->ends[depth];
    const std::uint8_t* const before = graphs::slot_bytes(state);
    const auto [lower, upper] = std::minmax(before[from.slot], before[to.slot]);
    parts_.resize(state.size());
    const bool is_last = depth + 1 == edges_->ends.size();
    for (const Symbol fate : {kInactive, kInTree, kActive}) {
      if ((fate == kActive) != (lower == upper)) continue;
      std::replace_copy(before, before + state.size(), parts_.begin(), upper,
                        fate == kInTree ? lower : upper);
      if (!from.leave_if_done(parts_) || !(is_last || to.leave_if_done(parts_))) continue;
      for (const std::uint8_t part : parts_) moves.target().put(part);
      moves.add(fate);
    }
  }

 private:
  std::shared_ptr<const EdgeSlots> edges_;
  std::vector<std::uint8_t> parts_;
};

class ActivityFold final : public PathFold {
 public:
  ActivityFold(std::int64_t fewest_grains, std::size_t edges)
      : fewest_grains_(fewest_grains), edges_(edges) {}

  std::int64_t step(const Move& move, KeyView /*own*/, KeyBuffer& /*next*/) override {
    return move.symbol == kActive ? 1 : 0;
  }
  Bounds rest(std::size_t depth, KeyView /*state*/, KeyView /*own*/) override {
    return {fewest_grains_, fewest_grains_ + static_cast<std::int64_t>(edges_ - depth)};
  }

 private:
  std::int64_t fewest_grains_;
  std::size_t edges_;
};

}  // namespace

void add_level_machine(Family& family, const graphs::Graph& graph, Symbol sink) {
  using Edge = graphs::Graph::Edge;
  if (graph.directed || !graphs::is_quick_to_sweep(graph)) return;
  const auto sweep = graphs::narrow_sweep(graphs::neighbour_sets(graph));
  if (!sweep) return;
  std::vector<std::size_t> arrival(graph.vertices);
  for (std::size_t time = 0; time < sweep->arrivals.size(); ++time)
    arrival[sweep->arrivals[time].vertex] = time;
  std::vector<Edge> edges = graph.edges;
  std::erase_if(edges, [](Edge edge) { return edge.from == edge.to; });
  std::ranges::sort(edges, {}, [&](Edge edge) {
    const auto [first, second] = std::minmax(arrival[edge.from], arrival[edge.to]);
    return std::pair(second, first);
  });
  std::optional<EdgeSlots> slots = EdgeSlots::of(graph.vertices, edges);
  if (!slots) return;
  const auto shared = std::make_shared<const EdgeSlots>(std::move(*slots));
  const std::int64_t fewest_grains = std::ranges::count_if(
      edges, [sink](Edge edge) { return edge.from != sink && edge.to != sink; });
  family.machines = {{.make = [shared] { return std::make_unique<ActivityMachine>(shared); }}};
  family.statistics.front().folds = {[fewest_grains, count = edges.size()] {
    return std::make_unique<ActivityFold>(fewest_grains, count);
  }};
}

}  // namespace rankwise::detail::arborescences
