#include "kernels/families/spanning_trees/sweep.hpp"

#include <bit>
#include <numeric>
#include <utility>

#include "kernels/structures/graphs/greedy_forest.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::spanning_trees {
namespace {

// A vertex goes by its place in the queue here.
struct BreadthFirst {
  struct Met {
    Symbol edge;
    Symbol from;
    Symbol to;
    bool is_first;  // to reach `to`
  };
  std::vector<Met> edges;
  Object parents = {0};

  explicit BreadthFirst(const graphs::Graph& graph) {
    const EdgesAt edges_at(graph.vertices, graph.edges);
    Object place(graph.vertices, -1);
    Object queue = {0};
    place[0] = 0;
    edges.reserve(graph.edges.size());
    for (Symbol from = 0; from < std::ssize(queue); ++from) {
      for (const Symbol edge : edges_at[queue[from]]) {
        const Symbol vertex = far_end(graph.edges[edge], queue[from]);
        const bool is_first = place[vertex] < 0;
        if (is_first) {
          place[vertex] = static_cast<Symbol>(queue.size());
          queue.push_back(vertex);
          parents.push_back(from);
        }
        if (place[vertex] > from) edges.push_back({edge, from, place[vertex], is_first});
      }
    }
  }

  // Shrinks each cycle toward the root. A vertex still points to itself if it hangs by a bridge.
  Object shrink_cycles() const {
    Object above = graphs::indices_below(parents.size());
    const auto top = [&](Symbol vertex) { return graphs::least_in_set(above, vertex); };
    for (const Met& met : edges) {
      if (met.is_first) continue;
      for (Symbol a = top(met.from), b = top(met.to); a != b; a = top(a)) {
        if (a < b) std::swap(a, b);
        above[a] = parents[a];
      }
    }
    return above;
  }
};

}  // namespace

void EdgeBits::write(Object& tree) const {
  tree.clear();
  Symbol first = 1;
  for (std::uint64_t word : words_) {
    for (; word != 0; word &= word - 1) tree.push_back(first + std::countr_zero(word));
    first += 64;
  }
}

EdgesAt::EdgesAt(Symbol vertices, const std::vector<graphs::Graph::Edge>& edges)
    : starts_(vertices + 1) {
  for (const auto [from, to] : edges) {
    if (from == to) continue;
    ++starts_[from];
    ++starts_[to];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  edges_.resize(starts_.back());
  for (auto edge = static_cast<Symbol>(edges.size()); edge-- > 0;) {
    const auto [from, to] = edges[edge];
    if (from != to) edges_[--starts_[from]] = edges_[--starts_[to]] = edge;
  }
}

Sweep::Sweep(std::shared_ptr<const graphs::Graph> whole) : graph(std::move(whole)) {
  if (graph->vertices == 0) return;
  const BreadthFirst search(*graph);
  has_trees = std::ssize(search.parents) == graph->vertices;
  if (!has_trees) return;
  const Object above = search.shrink_cycles();
  Object in_core(graph->vertices);
  for (const auto [edge, from, to, is_first] : search.edges) {
    if (above[to] == to) {
      bridges.push_back(edge);
      continue;
    }
    if (is_first) in_core[to] = vertices++;
    edges.push_back({in_core[from], in_core[to]});
    in_graph.push_back(edge);
  }
}

void Sweep::read_symbol(std::size_t index, Symbol symbol, EdgeBits& chosen) const {
  for (auto bits = static_cast<unsigned>(symbol); bits != 0; bits &= bits - 1) {
    chosen.add(in_graph[index * kDigitsPerSymbol + std::countr_zero(bits)]);
  }
}

void Sweep::read_head(ObjectView head, EdgeBits& chosen) const {
  chosen = EdgeBits(graph->edges.size());
  for (const Symbol edge : bridges) chosen.add(edge);
  for (std::size_t index = 0; index < head.size(); ++index) read_symbol(index, head[index], chosen);
}

void Sweep::encode(ObjectView tree, Object& code) const {
  EdgeBits chosen(graph->edges.size());
  for (const Symbol number : tree) chosen.add(number - 1);
  code.assign(symbols(), 0);
  for (std::size_t position = 0; position < edges.size(); ++position) {
    code[position / kDigitsPerSymbol] |= Symbol{chosen.has(in_graph[position])}
                                         << position % kDigitsPerSymbol;
  }
}

void Sweep::decode(ObjectView code, Object& tree) const {
  EdgeBits chosen;
  read_head(code, chosen);
  chosen.write(tree);
}

Object parents_in(const graphs::Graph& graph, ObjectView tree) {
  std::vector<trees::Edge> ends;
  ends.reserve(tree.size());
  for (const Symbol number : tree) {
    ends.emplace_back(graph.edges[number - 1].from, graph.edges[number - 1].to);
  }
  return trees::parents_of_edges(graph.vertices, ends);
}

}  // namespace rankwise::detail::spanning_trees
