// Each vertex in turn chooses its parent. The choices so far lead from each earlier vertex to its
// *end*, which is the root or a vertex that has not chosen yet, and the future depends only on the
// ends of those that a later vertex can still choose.

#include <algorithm>

#include <utility>
#include "kernels/families/arborescences/arborescences.hpp"
#include "kernels/methods/state_graph/graph_tree.hpp"

namespace rankwise::detail::arborescences {
namespace {

struct ParentGraph {
  struct State {
    Symbol remaining = 0;
    Object ends = {};     // the root for a vertex that none will choose
    Object choices = {};  // the next vertex's exits that leave a way to finish
    auto operator<=>(const State&) const = default;
  };

  explicit ParentGraph(SharedDigraph of)
      : digraph(std::move(of)), last_chooser(digraph->root() + 1, -1) {
    for (Symbol vertex = 0; vertex < digraph->root(); ++vertex) {
      for (const RootedDigraph::Exit exit : digraph->exits[vertex])
        last_chooser[exit.parent] = vertex;
    }
  }

  State start() const { return state_of({}); }
  static std::size_t degree(const State& state) { return state.choices.size(); }
  Edge<State> edge(const State& state, std::size_t index) const {
    return {state.choices[index], state_of(ends_after(state.ends, state.choices[index]))};
  }
  static std::size_t edge_index(const State& state, Symbol exit) {
    return std::ranges::find(state.choices, exit) - state.choices.begin();
  }

  static Symbol end_of(ObjectView ends, Symbol vertex) {
    return vertex < std::ssize(ends) ? ends[vertex] : vertex;
  }

  Object ends_after(Object ends, Symbol exit) const {
    const auto vertex = static_cast<Symbol>(ends.size());
    const Symbol end = end_of(ends, digraph->exits[vertex][exit].parent);
    ends.push_back(vertex);
    for (Symbol earlier = 0; earlier <= vertex; ++earlier) {
      if (ends[earlier] == vertex) ends[earlier] = end;
      if (last_chooser[earlier] <= vertex) ends[earlier] = digraph->root();
    }
    return ends;
  }

  // A parent will do if its end can reach the root without the vertex that chooses.
  State state_of(Object ends) const {
    const auto vertex = static_cast<Symbol>(ends.size());
    State state{.remaining = digraph->root() - vertex, .ends = std::move(ends)};
    if (state.remaining == 0) return state;
    std::vector<bool> reaches(digraph->root() + 1);
    reaches.back() = true;
    const auto will_do = [&](RootedDigraph::Exit exit) {
      return static_cast<bool>(reaches[end_of(state.ends, exit.parent)]);
    };
    for (bool has_grown = true; std::exchange(has_grown, false);) {
      for (Symbol later = vertex + 1; later < digraph->root(); ++later) {
        if (!reaches[later] && std::ranges::any_of(digraph->exits[later], will_do))
          reaches[later] = has_grown = true;
      }
    }
    for (Symbol exit = 0; exit < std::ssize(digraph->exits[vertex]); ++exit) {
      if (will_do(digraph->exits[vertex][exit])) state.choices.push_back(exit);
    }
    return state;
  }

  // Calls goes_past(exit, its completions) for a vertex's choices, until that is false.
  template <class GoesPast>
  Object descend(GoesPast goes_past) const {
    constexpr std::int64_t kLargestRanked = 200;
    require_size(digraph->root() + 1, kLargestRanked, "ranking arborescences");
    Object code;
    for (State state = start(); state.remaining > 0;) {
      std::size_t index = 0;
      std::vector<BigInt> by_end;
      const auto completions = [&] {
        if (by_end.empty()) by_end = digraph->completions_by_end(state.ends);
        const Symbol parent = digraph->exits[code.size()][state.choices[index]].parent;
        return by_end[end_of(state.ends, parent) - code.size() - 1];
      };
      while (index + 1 < degree(state) && goes_past(code.size(), state.choices[index], completions))
        ++index;
      code.push_back(state.choices[index]);
      state = edge(state, index).target;
    }
    return code;
  }

  SharedDigraph digraph;
  Object last_chooser;  // for each vertex
};

class ParentMachine final : public Machine {
 public:
  explicit ParentMachine(ParentGraph graph) : graph_(std::move(graph)) {}

  void start(KeyBuffer& /*state*/) override {}
  void expand(std::size_t depth, KeyView state, Moves& moves) override {
    const RootedDigraph& digraph = *graph_.digraph;
    moves.is_object = depth == digraph.exits.size();
    if (moves.is_object) return;
    Object ends(depth);
    for (std::size_t i = 0; i < depth; ++i)
      ends[i] = state_from<std::uint16_t>(state.substr(i * sizeof(std::uint16_t)));
    for (Symbol exit = 0; exit < std::ssize(digraph.exits[depth]); ++exit) {
      if (std::cmp_equal(ParentGraph::end_of(ends, digraph.exits[depth][exit].parent), depth))
        continue;
      for (const Symbol end : graph_.ends_after(ends, exit))
        moves.target().put(static_cast<std::uint16_t>(end));
      moves.add(exit);
    }
  }

 private:
  ParentGraph graph_;
};

class ExitWeights final : public PathFold {
 public:
  ExitWeights(SharedDigraph digraph, Integers weights)
      : digraph_(std::move(digraph)), weights_(std::move(weights)), later_(digraph_->root() + 1) {
    for (std::size_t vertex = digraph_->exits.size(); vertex-- > 0;) {
      std::optional<Bounds> own;
      for (const RootedDigraph::Exit exit : digraph_->exits[vertex]) {
        const Bounds weight{weights_[exit.number - 1], weights_[exit.number - 1]};
        own = own.value_or(weight).hull(weight);
      }
      later_[vertex] = {later_[vertex + 1].least + own.value_or(Bounds{}).least,
                        later_[vertex + 1].most + own.value_or(Bounds{}).most};
    }
  }

  std::int64_t of(std::size_t vertex, Symbol exit) const {
    return weights_[digraph_->exits[vertex][exit].number - 1];
  }
  Bounds from(std::size_t vertex) const { return later_[vertex]; }

  std::int64_t step(const Move& move, KeyView /*own*/, KeyBuffer& /*next*/) override {
    return of(move.depth, move.symbol);
  }
  Bounds rest(std::size_t depth, KeyView /*state*/, KeyView /*own*/) override {
    return from(depth);
  }

 private:
  SharedDigraph digraph_;
  Integers weights_;
  std::vector<Bounds> later_;
};

}  // namespace

void add_parent_order(Family& family, const SharedDigraph& digraph, const Integers& weights) {
  const ParentGraph graph(digraph);
  const Coding& coding = family.coding;
  const auto rank = [graph](ObjectView arcs) {
    const Object code = graph.digraph->exits_of(arcs);
    BigInt passed = 0;
    graph.descend([&](std::size_t vertex, Symbol exit, const auto& completions) {
      if (exit != code[vertex]) passed += completions();
      return exit != code[vertex];
    });
    return passed;
  };
  const auto unrank = [graph, coding](BigInt rest) {
    return object_of(coding, graph.descend([&](std::size_t, Symbol, const auto& completions) {
      if (rest == 0) return false;
      const BigInt here = completions();
      const bool is_later = rest >= here;
      if (is_later) rest -= here;
      return is_later;
    }));
  };
  Order order = graph_order(
      {.name = "by-parent",
       .definition = "By the number of the arc between the first vertex and its parent, then that "
                     "of the second, and so on, passing over the root.",
       .rank = rank,
       .unrank = unrank},
      graph, coding);
  branch_on_edges(order, graph, coding);
  family.orders = {std::move(order)};
  family.machines = {{.make = [graph] { return std::make_unique<ParentMachine>(graph); },
                      .sequence = MachineType::Sequence::ascending,
                      .object_of = coding.decode,
                      .path_of = [digraph](ObjectView arcs) { return digraph->exits_of(arcs); }}};

  const auto fold = std::make_shared<const ExitWeights>(digraph, weights);
  Statistic& weight = family.statistics.front();
  weight.folds = {[fold] { return std::make_unique<ExitWeights>(*fold); }};
  weight.on_prefixes = each_thread([graph, fold, states = std::vector{graph.start()},
                                    sums = Integers{0}](const Prefix& prefix) mutable {
    const std::size_t depth = prefix.path.size();
    if (depth > 0) {
      states.resize(depth);
      sums.resize(depth);
      Edge<ParentGraph::State> edge = graph.edge(states.back(), prefix.path.back());
      states.push_back(std::move(edge.target));
      sums.push_back(sums.back() + fold->of(depth - 1, edge.symbol));
    }
    return Bounds{sums[depth] + fold->from(depth).least, sums[depth] + fold->from(depth).most};
  });
}

}  // namespace rankwise::detail::arborescences
