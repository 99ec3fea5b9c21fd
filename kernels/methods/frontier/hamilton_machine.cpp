#include "kernels/methods/frontier/hamilton_machine.hpp"

#include <algorithm>
#include <array>

#include <bit>
#include "kernels/methods/frontier/frontier_sweep.hpp"
#include "kernels/methods/frontier/later_weights.hpp"
#include "kernels/methods/frontier/slot_bytes.hpp"

namespace rankwise::detail::graphs {

// A sweep run backwards, so that its frontier is the later vertices that an edge has reached.
struct HamiltonFrontier::Plan {
  struct Link {
    Symbol vertex;
    std::uint8_t slot;
    std::uint8_t edges_left;  // that the vertex may take after this turn, up to 2
  };
  struct Turn {
    Symbol vertex;
    std::uint8_t slot;
    std::vector<Link> links;  // to the later neighbours
  };

  bool is_tripled = false;
  std::size_t slots = 0;
  std::vector<Turn> turns;
  // A step is a few turns, and its symbol has a bit for each of their links. This holds each step's
  // first turn, and then the number of turns.
  std::vector<std::size_t> first_turns;

  std::size_t steps() const { return first_turns.size() - 1; }
};

namespace {

using HamiltonPlan = HamiltonFrontier::Plan;

// A slot holds the slot at the other end of its path. That is itself if it has no edge or no
// vertex, and this if it has two edges.
constexpr std::uint8_t kInside = 255;
constexpr std::size_t kMostLinks = 30;
// Most states have one or two moves in a turn, and few of those meet. So several turns in a step
// make fewer moves in all, as well as fewer states.
constexpr std::size_t kLinksInStep = 6;
constexpr std::size_t kTurnsInStep = 8;

int lacking_edges(const std::uint8_t* ends, std::size_t slot) {
  return ends[slot] == kInside ? 0 : ends[slot] == slot ? 2 : 1;
}

// Karp's reduction: each vertex becomes a path of three, from its way in to its way out.
Graph with_directions_built_in(const Graph& graph) {
  Graph tripled{.vertices = 3 * graph.vertices};
  for (Symbol v = 0; v < tripled.vertices; ++v) {
    if (v % 3 != 2) tripled.edges.push_back({v, v + 1});
  }
  for (const auto [from, to] : graph.edges) {
    if (from != to) tripled.edges.push_back({3 * from + 2, 3 * to});
  }
  return tripled;
}

class PathEndsMachine final : public Machine {
 public:
  explicit PathEndsMachine(std::shared_ptr<const HamiltonPlan> plan) : plan_(std::move(plan)) {}

  void start(KeyBuffer& state) override { append_numbered_slots(state, plan_->slots); }

  void expand(std::size_t depth, KeyView state, Moves& moves) override {
    moves.is_object = depth == plan_->steps();
    if (moves.is_object) return;
    const std::size_t last = plan_->first_turns[depth + 1] - 1;
    Moves* before = &between_[0];
    Moves* after = &between_[1];
    int first_bit = 0;
    for (std::size_t turn = plan_->first_turns[depth]; turn <= last; ++turn) {
      after->clear();
      Moves& out = turn == last ? moves : *after;
      if (turn == plan_->first_turns[depth]) {
        take_turn(turn, state, 0, first_bit, out);
      } else {
        for (std::size_t i = 0; i < before->size(); ++i) {
          take_turn(turn, before->target(i), before->symbol(i), first_bit, out);
        }
      }
      first_bit += static_cast<int>(plan_->turns[turn].links.size());
      std::swap(before, after);
    }
  }

 private:
  struct Choice {
    Symbol bit;
    std::uint8_t slot;
    int needy;
  };

  // Adds a move for each choice of links, whose bits join those taken earlier in the step.
  void take_turn(std::size_t number, KeyView state, Symbol taken, int first_bit, Moves& moves) {
    const HamiltonPlan::Turn& turn = plan_->turns[number];
    const std::uint8_t* const ends = slot_bytes(state);
    const int lacking = lacking_edges(ends, turn.slot);

    // A neighbour that would be left short of edges must be taken.
    std::size_t open = 0;
    int needy = 0;
    for (std::size_t index = 0; index < turn.links.size(); ++index) {
      const HamiltonPlan::Link& link = turn.links[index];
      const int shortage = lacking_edges(ends, link.slot) - link.edges_left;
      if (shortage > 1) return;
      open_[open] = {
          .bit = 1 << (first_bit + index), .slot = link.slot, .needy = shortage > 0 ? 1 : 0};
      needy += open_[open].needy;
      open += ends[link.slot] != kInside ? 1 : 0;
    }

    // The vertex joins the paths at two slots, of which one may be its own.
    const auto join = [&](Symbol bits, std::uint8_t one, std::uint8_t other) {
      const std::uint8_t a = ends[one];
      const std::uint8_t b = ends[other];
      const bool closes = a == other;
      if (closes && !closes_whole_cycle(number, state, one == turn.slot ? 1 : 2)) return;
      std::uint8_t* const next = append_slots(moves.target(), state);
      next[one] = next[other] = kInside;
      if (!closes) {
        next[a] = b;
        next[b] = a;
      }
      next[turn.slot] = turn.slot;
      moves.add(taken | bits);
    };
    if (lacking == 0 && needy == 0) {
      append_slots(moves.target(), state)[turn.slot] = turn.slot;
      moves.add(taken);
    }
    for (std::size_t i = 0; i < open && lacking > 0; ++i) {
      const Choice& first = open_[i];
      if (lacking == 1 && first.needy == needy) join(first.bit, turn.slot, first.slot);
      for (std::size_t j = i + 1; j < open && lacking == 2; ++j) {
        const Choice& second = open_[j];
        if (first.needy + second.needy != needy) continue;
        join(first.bit | second.bit, first.slot, second.slot);
      }
    }
  }

  // Whether all the later vertices have two edges, once so many more of them do.
  bool closes_whole_cycle(std::size_t number, KeyView state, std::size_t completed) const {
    const std::size_t later = plan_->turns.size() - number - 1;
    return later <= state.size() &&
           std::ranges::count(state, static_cast<char>(kInside)) + completed == later;
  }

  std::shared_ptr<const HamiltonPlan> plan_;
  std::array<Choice, kMostLinks> open_ = {};
  std::array<Moves, 2> between_;  // the turns of a step
};

class LinkWeightFold final : public PathFold {
 public:
  // The weights of all the links, and where each turn's begin.
  LinkWeightFold(std::shared_ptr<const HamiltonPlan> plan, std::vector<std::int64_t> weights,
                 std::vector<std::size_t> starts)
      : plan_(std::move(plan)),
        weights_(std::move(weights)),
        starts_(std::move(starts)),
        later_(weights_) {}

  std::int64_t step(const Move& move, KeyView, KeyBuffer&) override {
    std::int64_t sum = 0;
    const std::size_t first = starts_[plan_->first_turns[move.depth]];
    for (auto bits = static_cast<unsigned>(move.symbol); bits != 0; bits &= bits - 1) {
      sum += weights_[first + std::countr_zero(bits)];
    }
    return sum;
  }
  Bounds rest(std::size_t depth, KeyView state, KeyView) override {
    const std::size_t turn = plan_->first_turns[depth];
    auto lacking = static_cast<std::int64_t>(2 * (plan_->turns.size() - turn));
    for (std::size_t slot = 0; slot < state.size(); ++slot) {
      lacking -= 2 - lacking_edges(slot_bytes(state), slot);
    }
    return later_.of(starts_[turn], lacking / 2);
  }

 private:
  std::shared_ptr<const HamiltonPlan> plan_;
  std::vector<std::int64_t> weights_;
  std::vector<std::size_t> starts_;
  LaterWeights later_;
};

std::vector<std::size_t> first_turns_of_steps(const std::vector<HamiltonPlan::Turn>& turns) {
  std::vector<std::size_t> firsts{0};
  std::size_t links = turns.front().links.size();
  for (std::size_t turn = 1; turn < turns.size(); ++turn) {
    links += turns[turn].links.size();
    if (links <= kLinksInStep && turn - firsts.back() < kTurnsInStep) continue;
    firsts.push_back(turn);
    links = turns[turn].links.size();
  }
  firsts.push_back(turns.size());
  return firsts;
}

}  // namespace

std::optional<HamiltonFrontier> HamiltonFrontier::of(const Graph& graph) {
  const std::optional<FrontierSweep> sweep = narrow_sweep(
      graph.directed ? neighbour_sets(with_directions_built_in(graph)) : neighbour_sets(graph));
  if (!sweep) return std::nullopt;
  Plan plan{.is_tripled = graph.directed, .slots = sweep->slots, .turns = {}, .first_turns = {}};
  std::vector<Plan::Link> in_slot(sweep->slots);
  for (const FrontierSweep::Arrival& arrival : sweep->arrivals) {
    if (arrival.neighbours.size() > kMostLinks) return std::nullopt;
    Plan::Turn turn{.vertex = arrival.vertex, .slot = arrival.slot, .links = {}};
    for (const std::uint8_t slot : arrival.neighbours) {
      turn.links.push_back(in_slot[slot]);
      if (in_slot[slot].edges_left < 2) ++in_slot[slot].edges_left;
    }
    in_slot[arrival.slot] = {
        .vertex = arrival.vertex,
        .slot = arrival.slot,
        .edges_left = static_cast<std::uint8_t>(std::min<std::size_t>(turn.links.size(), 2))};
    plan.turns.push_back(std::move(turn));
  }
  std::ranges::reverse(plan.turns);
  plan.first_turns = first_turns_of_steps(plan.turns);
  return HamiltonFrontier(std::make_shared<const Plan>(std::move(plan)));
}

std::size_t HamiltonFrontier::slots() const { return plan_->slots; }

MachineType HamiltonFrontier::machine() const {
  return {.make = [plan = plan_] { return std::make_unique<PathEndsMachine>(plan); }};
}

FoldMaker HamiltonFrontier::weight_fold(std::function<std::int64_t(Symbol, Symbol)> weight) const {
  return [plan = plan_, weight = std::move(weight)] {
    const auto of_link = [&](Symbol u, Symbol v) -> std::int64_t {
      if (!plan->is_tripled) return weight(u, v);
      if (u / 3 == v / 3) return 0;
      return u % 3 == 2 ? weight(u / 3, v / 3) : weight(v / 3, u / 3);
    };
    std::vector<std::int64_t> weights;
    std::vector<std::size_t> starts{0};
    for (const Plan::Turn& turn : plan->turns) {
      for (const Plan::Link& link : turn.links)
        weights.push_back(of_link(turn.vertex, link.vertex));
      starts.push_back(weights.size());
    }
    return std::make_unique<LinkWeightFold>(plan, std::move(weights), std::move(starts));
  };
}

}  // namespace rankwise::detail::graphs
