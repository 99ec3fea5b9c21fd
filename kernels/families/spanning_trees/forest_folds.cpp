// The statistics of spanning trees along a ForestPlan. The bridges are in every tree.

#include <algorithm>

#include "kernels/families/spanning_trees/forest_plan.hpp"
#include "kernels/methods/frontier/later_weights.hpp"
#include "kernels/methods/frontier/slot_bytes.hpp"

namespace rankwise::detail::spanning_trees {
namespace {

// How many vertices have left the frontier before each edge, and after the last.
Object departures(const EdgeSlots& slots) {
  Object gone{0};
  for (const auto& [from, to] : slots.ends) {
    gone.push_back(gone.back() + (from.later_edges == 0 ? 1 : 0) + (to.later_edges == 0 ? 1 : 0));
  }
  return gone;
}

class ForestWeightFold final : public PathFold {
 public:
  ForestWeightFold(SharedForestPlan plan, std::vector<std::int64_t> in_turn,
                   std::int64_t of_bridges)
      : plan_(std::move(plan)),
        weights_(std::move(in_turn)),
        of_bridges_(of_bridges),
        later_(weights_),
        gone_(departures(plan_->core)) {}

  std::int64_t step(const Move& move, KeyView, KeyBuffer&) override {
    std::int64_t sum = 0;
    const std::size_t end = plan_->first_edge(move.depth + 1);
    for (std::size_t edge = plan_->first_edge(move.depth); edge < end; ++edge) {
      sum += (move.symbol & plan_->bit_of(edge)) != 0 ? weights_[edge] : 0;
    }
    return sum;
  }
  Bounds rest(std::size_t depth, KeyView state, KeyView) override {
    const std::size_t first = plan_->first_edge(depth);
    Symbol parts = plan_->sweep->vertices - gone_[first];
    for (std::size_t slot = 0; slot < state.size(); ++slot) {
      parts -= graphs::slot_bytes(state)[slot] != slot ? 1 : 0;
    }
    const Bounds later = later_.of(first, std::max(parts - 1, 0));
    return {later.least + of_bridges_, later.most + of_bridges_};
  }

 private:
  SharedForestPlan plan_;
  std::vector<std::int64_t> weights_;
  std::int64_t of_bridges_;
  graphs::LaterWeights later_;
  Object gone_;
};

// The core joins some of the graph's vertices into one, so degrees need a frontier of their own.
struct DegreePlan {
  SharedForestPlan forest;
  EdgeSlots slots;
  Object gone;
  Object bridges_at;          // each vertex
  Symbol settled_leaves = 0;  // among the vertices that have only bridges
  Symbol most_bridges = 0;    // at one vertex
  Symbol highest_degree = 0;  // that a tree could have

  // Updates the degrees in the slots, and shows visit(end, degree) each after its edge.
  template <class Visit>
  void follow(const Move& move, std::uint8_t* degrees, Visit visit) const {
    const std::size_t last = forest->first_edge(move.depth + 1);
    for (std::size_t edge = forest->first_edge(move.depth); edge < last; ++edge) {
      const Symbol taken = (move.symbol & forest->bit_of(edge)) != 0 ? 1 : 0;
      for (const EdgeSlots::End& end : slots.ends[edge]) {
        const Symbol degree = (end.is_new ? bridges_at[end.vertex] : degrees[end.slot]) + taken;
        const Symbol kept = visit(end, degree);
        degrees[end.slot] = static_cast<std::uint8_t>(end.later_edges > 0 ? kept : 0);
      }
    }
  }
};

// Keeps the frontier's degrees, up to 2.
class LeavesFold final : public PathFold {
 public:
  explicit LeavesFold(std::shared_ptr<const DegreePlan> plan) : plan_(std::move(plan)) {}

  void start(KeyBuffer& own) override { own.append(std::string(plan_->slots.slots, 0)); }
  std::int64_t step(const Move& move, KeyView own, KeyBuffer& next) override {
    std::int64_t leaves = 0;
    plan_->follow(move, graphs::append_slots(next, own),
                  [&](const EdgeSlots::End& end, Symbol degree) {
                    leaves += end.later_edges == 0 && degree == 1 ? 1 : 0;
                    return std::min(degree, 2);
                  });
    return leaves;
  }
  Bounds rest(std::size_t depth, KeyView, KeyView own) override {
    const Symbol open = plan_->gone.back() - plan_->gone[plan_->forest->first_edge(depth)];
    return {plan_->settled_leaves, plan_->settled_leaves + open - std::ranges::count(own, 2)};
  }

 private:
  std::shared_ptr<const DegreePlan> plan_;
};

// Keeps the frontier's degrees, and then the highest so far. A vertex that cannot pass that one
// counts as having none.
class MaxDegreeFold final : public PathFold {
 public:
  explicit MaxDegreeFold(std::shared_ptr<const DegreePlan> plan) : plan_(std::move(plan)) {}

  void start(KeyBuffer& own) override {
    own.append(std::string(plan_->slots.slots, 0));
    own.put(static_cast<std::uint8_t>(plan_->most_bridges));
  }
  std::int64_t step(const Move& move, KeyView own, KeyBuffer& next) override {
    std::uint8_t* const degrees = graphs::append_slots(next, own);
    const Symbol before = highest_in(own);
    Symbol highest = before;
    plan_->follow(move, degrees, [&](const EdgeSlots::End& end, Symbol degree) {
      highest = std::max(highest, degree);
      return degree + end.later_edges > highest ? degree : 0;
    });
    degrees[own.size() - 1] = static_cast<std::uint8_t>(highest);
    return highest - before;
  }
  Bounds rest(std::size_t depth, KeyView, KeyView own) override {
    const bool is_done = depth == plan_->forest->steps();
    const Symbol gain = is_done ? 0 : plan_->highest_degree - highest_in(own);
    return {plan_->most_bridges, plan_->most_bridges + gain};
  }

 private:
  static Symbol highest_in(KeyView own) { return static_cast<std::uint8_t>(own.back()); }

  std::shared_ptr<const DegreePlan> plan_;
};

}  // namespace

FoldMaker forest_weight_fold(const SharedForestPlan& plan,
                             const std::vector<std::int64_t>& weights) {
  std::vector<std::int64_t> in_turn;
  in_turn.reserve(plan->in_graph.size());
  for (const Symbol edge : plan->in_graph) in_turn.push_back(weights[edge]);
  std::int64_t of_bridges = 0;
  for (const Symbol edge : plan->sweep->bridges) of_bridges += weights[edge];
  return [=] { return std::make_unique<ForestWeightFold>(plan, in_turn, of_bridges); };
}

FoldMaker forest_degree_fold(const SharedForestPlan& plan, DegreeStatistic statistic) {
  const graphs::Graph& graph = *plan->sweep->graph;
  std::vector<graphs::Graph::Edge> edges;
  Object in_core(graph.vertices);
  for (const Symbol edge : plan->in_graph) {
    const auto [from, to] = edges.emplace_back(graph.edges[edge]);
    ++in_core[from];
    ++in_core[to];
  }
  const std::optional<EdgeSlots> slots = EdgeSlots::of(graph.vertices, edges);
  if (!slots) return {};
  const auto degrees =
      std::make_shared<DegreePlan>(DegreePlan{.forest = plan,
                                              .slots = *slots,
                                              .gone = departures(*slots),
                                              .bridges_at = Object(graph.vertices)});
  for (const Symbol edge : plan->sweep->bridges) {
    ++degrees->bridges_at[graph.edges[edge].from];
    ++degrees->bridges_at[graph.edges[edge].to];
  }
  for (Symbol vertex = 0; vertex < graph.vertices; ++vertex) {
    const Symbol bridges = degrees->bridges_at[vertex];
    degrees->settled_leaves += bridges == 1 && in_core[vertex] == 0 ? 1 : 0;
    degrees->most_bridges = std::max(degrees->most_bridges, bridges);
    degrees->highest_degree = std::max(degrees->highest_degree, bridges + in_core[vertex]);
  }
  if (statistic == DegreeStatistic::leaves) {
    return [degrees] { return std::make_unique<LeavesFold>(degrees); };
  }
  if (degrees->highest_degree > UINT8_MAX) return {};
  return [degrees] { return std::make_unique<MaxDegreeFold>(degrees); };
}

}  // namespace rankwise::detail::spanning_trees
