#include <algorithm>
#include <numeric>

#include "kernels/base/error.hpp"
#include "kernels/families/arborescences/arborescences.hpp"
#include "kernels/families/arborescences/grain_search.hpp"
#include "kernels/families/arborescences/sandpile.hpp"
#include "kernels/families/catalog.hpp"

namespace rankwise::detail::arborescences {
namespace {

// Dhar's burning, where each vertex has as many arcs in as out. Fire spreads from the sink along
// the arcs, in a fixed order, and a vertex catches it when its grains and the burning arcs into it
// number its exits. The arcs that set fire are an arborescence, which tells the grains again.
class Burning {
 public:
  explicit Burning(RootedDigraph inward) : inward_(std::move(inward)), onward_(inward_.root() + 1) {
    for (Symbol vertex = 0; vertex < inward_.root(); ++vertex) {
      for (Symbol index = 0; index < std::ssize(inward_.exits[vertex]); ++index)
        onward_[inward_.exits[vertex][index].parent].emplace_back(vertex, index);
    }
  }

  Object arcs_of(ObjectView state) const {
    Object chosen(state.size());
    spread([&](Symbol vertex, Symbol index, Symbol unburnt) {
      chosen[vertex] = index;
      return state[vertex] == unburnt;
    });
    Object arcs;
    inward_.write_arcs(chosen, arcs);
    return arcs;
  }

  Object state_of(ObjectView arcs) const {
    const Object chosen = inward_.exits_of(arcs);
    Object state(chosen.size());
    spread([&](Symbol vertex, Symbol index, Symbol unburnt) {
      state[vertex] = unburnt;
      return chosen[vertex] == index;
    });
    return state;
  }

  void sample(Random& random, Object& state) const {
    inward_.sample(random, state);
    state = state_of(state);
  }

 private:
  // catches(vertex, the arc's index there, its arcs that do not burn yet)
  void spread(const std::function<bool(Symbol, Symbol, Symbol)>& catches) const {
    Object arrived(inward_.root());
    Object burning = {inward_.root()};
    for (std::size_t next = 0; next < burning.size(); ++next) {
      for (const auto& [vertex, index] : onward_[burning[next]]) {
        if (arrived[vertex] < 0 ||
            !catches(vertex, index,
                     static_cast<Symbol>(inward_.exits[vertex].size()) - ++arrived[vertex]))
          continue;
        arrived[vertex] = -1;
        burning.push_back(vertex);
      }
    }
  }

  RootedDigraph inward_;
  std::vector<std::vector<std::pair<Symbol, Symbol>>> onward_;
};

Objection unstable_or_transient(const Sandpile& sandpile, ObjectView state) {
  if (!sandpile.drains()) return "some vertex has no path to the sink";
  for (std::size_t vertex = 0; vertex < state.size(); ++vertex) {
    if (state[vertex] >= sandpile.exits_at(vertex))
      return fmt::format("vertex {} would topple",
                         sandpile.digraph().in_graph(static_cast<Symbol>(vertex)) + 1);
  }
  return sandpile.recurs_by_definition(state) ? Objection() : "it is stable, but not recurrent";
}

Family make_sandpiles(const Arguments& arguments) {
  const graphs::Graph graph = graphs::graph_of(arguments);
  const auto digraph =
      std::make_shared<const RootedDigraph>(graph, arguments.integer("sink"), true);
  const auto sandpile = std::make_shared<const Sandpile>(digraph);
  const std::size_t length = digraph->exits.size();
  Integers room(length + 1);  // for grains, from each vertex on
  Symbol most = 0;
  for (std::size_t vertex = length; vertex-- > 0;) {
    room[vertex] = room[vertex + 1] + std::max(sandpile->exits_at(vertex) - 1, 0);
    most = std::max(most, sandpile->exits_at(vertex) - 1);
  }
  const auto count = arborescence_count(graph, digraph);
  const auto sum_of = [](ObjectView state) {
    return std::accumulate(state.begin(), state.end(), std::int64_t{0});
  };
  Family family{
      .count = count,
      .quick_count = count,
      .objection = [sandpile](ObjectView state) { return unstable_or_transient(*sandpile, state); },
      .length = {digraph->root(), digraph->root()},
      .numbers = {0, most},
      .coding = {.length = length, .largest = std::max(most, 1)},
      .orders = {grain_order(sandpile, most, graph.edges.size() + 1)},
      .forms = {spelled_form("grains", "The grains on each vertex but the sink.")},
      .statistics = {{.name = "grains",
                      .definition = "The number of grains.",
                      .bounds = {0, room.front()},
                      .of_object = sum_of,
                      .of_tile = kernels().grains,
                      .on_prefixes = each_thread([room, sum_of](const Prefix& prefix) {
                        return Bounds{sum_of(prefix.front),
                                      sum_of(prefix.front) + room[prefix.front.size()]};
                      })}}};
  if (sandpile->drains()) {
    add_level_machine(family, graph, digraph->given_root);
    family.sample = [sandpile, count](Random& random, Object& state) {
      sandpile->sample(count(), random, state);
    };
  }
  if (is_balanced(graph)) {
    const auto burning =
        std::make_shared<const Burning>(RootedDigraph(graph, arguments.integer("sink"), false));
    if (sandpile->drains()) family.sample = std::bind_front(&Burning::sample, burning);
    family.forms.push_back(derived_form(
        "arborescence",
        "The arcs along which fire from the sink first takes hold (Dhar's burning), ascending. "
        "Only where each vertex has as many arcs in as out.",
        [burning](ObjectView state) { return burning->arcs_of(state); },
        [burning](ObjectView arcs) { return burning->state_of(arcs); }));
  }
  return family;
}

}  // namespace

FamilyType sandpiles_family() {
  return {.name = "sandpiles",
          .definition =
              "The recurrent states of sand on a digraph, where a vertex with as many grains as "
              "arcs out sends one along each. Loops and the arcs out of SINK do not count.",
          .parameters = {graphs::graph_parameter(),
                         {.name = "sink",
                          .definition = "a vertex, by its number from 1",
                          .bounds = {1, graphs::kMostVertices}}},
          .make = make_sandpiles,
          .trials = {.example = "complete:3 1",
                     .small = {"complete:1 1", "'graph 2' 1", "path:2 2",
                               "'digraph 2 2-1 2-2 2-1' 1", "cycle:5 3", "complete:5 2",
                               "grid:2x3 1", "'digraph 5 2-1 2-3 3-1 3-2 4-1 4-5 5-1 5-4' 1",
                               "'digraph 4 2-3 2-3 2-3 2-1 3-2 3-4 4-2 4-2 4-3' 1",
                               "'digraph 3 1-2 2-3 3-1 1-2 2-1 2-3 3-2' 2"},
                     .large = {"complete:8 1", "complete:18 3", "grid:5x5 1", "cycle:70 9"},
                     .benchmark = "complete:10 1"}};
}

}  // namespace rankwise::detail::arborescences
