#include "kernels/families/arborescences/rooted_digraph.hpp"

#include <algorithm>
#include <utility>

#include "kernels/base/error.hpp"
#include "kernels/base/lazy.hpp"
#include "kernels/families/spanning_trees/laplacian.hpp"
#include "kernels/model/family.hpp"
#include "kernels/structures/exact/flint_integer.hpp"

// After gmpxx.h, since FLINT defines macros with common names.
#include <flint/fmpz_mat.h>

namespace rankwise::detail::arborescences {

namespace {

// The Laplacian's rows and columns from the vertex `first` on. Vertices that have `ends` stand for
// those.
class LaterLaplacian {
 public:
  LaterLaplacian(const RootedDigraph& digraph, ObjectView ends, Symbol first)
      : size_(digraph.root() - first) {
    fmpz_mat_init(matrix_, size_, size_);
    fmpz_mat_init(to_root_, size_, 1);
    const auto add = [](fmpz* entry, slong amount) { fmpz_add_si(entry, entry, amount); };
    for (Symbol row = 0; row < size_; ++row) {
      for (const RootedDigraph::Exit exit : digraph.exits[first + row]) {
        const Symbol end = exit.parent < std::ssize(ends) ? ends[exit.parent] : exit.parent;
        add(fmpz_mat_entry(matrix_, row, row), 1);
        if (end == digraph.root()) {
          add(fmpz_mat_entry(to_root_, row, 0), 1);
        } else if (end >= first) {
          add(fmpz_mat_entry(matrix_, row, end - first), -1);
        }
      }
    }
  }
  LaterLaplacian(const LaterLaplacian&) = delete;
  LaterLaplacian& operator=(const LaterLaplacian&) = delete;
  ~LaterLaplacian() {
    fmpz_mat_clear(matrix_);
    fmpz_mat_clear(to_root_);
  }

  BigInt determinant() const {
    return from_flint([this](fmpz* result) { fmpz_mat_det(result, matrix_); });
  }

  std::vector<BigInt> chances_of_root_times(const BigInt& factor) const {
    std::vector<BigInt> scaled(size_);
    if (size_ == 0) return scaled;
    fmpz_mat_t chances;
    fmpz_mat_init(chances, size_, 1);
    const BigInt denominator =
        from_flint([&](fmpz* common) { fmpz_mat_solve(chances, common, matrix_, to_root_); });
    for (Symbol row = 0; row < size_; ++row)
      scaled[row] = to_big(fmpz_mat_entry(chances, row, 0)) * factor / denominator;
    fmpz_mat_clear(chances);
    return scaled;
  }

 private:
  Symbol size_;
  fmpz_mat_t matrix_;
  fmpz_mat_t to_root_;
};

}  // namespace

RootedDigraph::RootedDigraph(const graphs::Graph& graph, std::int64_t root, bool toward)
    : given_root(static_cast<Symbol>(root - 1)) {
  if (root > graph.vertices)
    refuse("there is no vertex {}; the graph has {}, numbered from 1", root, graph.vertices);
  require_size(graph.vertices, kLargest, "a rooted digraph's number of vertices");
  exits.resize(graph.vertices - 1);
  const auto renumbered = [&](Symbol vertex) {
    return vertex == given_root ? graph.vertices - 1 : vertex - (vertex < given_root ? 0 : 1);
  };
  Symbol number = 0;
  const auto add = [&](Symbol child, Symbol parent) {
    if (child != parent && child != given_root)
      exits[renumbered(child)].push_back({renumbered(parent), number});
  };
  for (const auto [from, to] : graph.edges) {
    ++number;
    if (toward || !graph.directed) add(from, to);
    if (!toward || !graph.directed) add(to, from);
  }
}

BigInt RootedDigraph::count_arborescences() const {
  const LaterLaplacian laplacian(*this, {}, 0);
  return laplacian.determinant();
}

// The later vertices form a forest with two roots: the root, and the next vertex. In a uniform one,
// a vertex belongs to the root as often as a random walk from it gets there first.
std::vector<BigInt> RootedDigraph::completions_by_end(ObjectView ends) const {
  const LaterLaplacian laplacian(*this, ends, static_cast<Symbol>(ends.size() + 1));
  const BigInt forests = laplacian.determinant();
  std::vector<BigInt> ways = laplacian.chances_of_root_times(forests);
  ways.push_back(forests);
  return ways;
}

bool is_balanced(const graphs::Graph& graph) {
  Integers surplus(graph.vertices);
  for (const auto [from, to] : graph.edges) {
    ++surplus[from];
    --surplus[to];
  }
  return !graph.directed || std::ranges::count(surplus, 0) == graph.vertices;
}

std::function<BigInt()> arborescence_count(const graphs::Graph& graph,
                                           const SharedDigraph& digraph) {
  if (graph.directed)
    return computed_once<BigInt>([digraph] { return digraph->count_arborescences(); });
  return computed_once<BigInt>([shared = std::make_shared<const graphs::Graph>(graph)] {
    return spanning_trees::count_by_determinant(spanning_trees::Sweep(shared));
  });
}

bool RootedDigraph::has_arborescences() const {
  std::vector<bool> reaches(root() + 1);
  reaches.back() = true;
  for (bool has_grown = true; std::exchange(has_grown, false);) {
    for (Symbol vertex = 0; vertex < root(); ++vertex) {
      if (!reaches[vertex] &&
          std::ranges::any_of(exits[vertex], [&](Exit exit) { return reaches[exit.parent]; }))
        reaches[vertex] = has_grown = true;
    }
  }
  return std::ranges::count(reaches, false) == 0;
}

// Keeping only the last exit from a vertex erases the loops.
void RootedDigraph::sample(Random& random, Object& arcs) const {
  Object chosen(root());
  std::vector<bool> is_in_tree(root() + 1);
  is_in_tree.back() = true;
  const auto parent = [&](Symbol vertex) { return exits[vertex][chosen[vertex]].parent; };
  for (Symbol start = 0; start < root(); ++start) {
    for (Symbol vertex = start; !is_in_tree[vertex]; vertex = parent(vertex))
      chosen[vertex] = static_cast<Symbol>(random.below(exits[vertex].size()));
    for (Symbol vertex = start; !is_in_tree[vertex]; vertex = parent(vertex))
      is_in_tree[vertex] = true;
  }
  write_arcs(chosen, arcs);
}

// An undirected edge has no child until one of its ends is reached, so they grow from the root.
Object RootedDigraph::exits_of(ObjectView arcs) const {
  if (std::ranges::adjacent_find(arcs, std::greater_equal()) != arcs.end())
    refuse("its numbers must ascend");
  std::vector<std::vector<std::pair<Symbol, Symbol>>> children(root() + 1);
  for (Symbol vertex = 0; vertex < root(); ++vertex) {
    for (Symbol index = 0; index < std::ssize(exits[vertex]); ++index) {
      const Exit exit = exits[vertex][index];
      if (std::ranges::binary_search(arcs, exit.number))
        children[exit.parent].emplace_back(vertex, index);
    }
  }
  Object chosen(root(), -1);
  Object reached = {root()};
  for (std::size_t next = 0; next < reached.size(); ++next) {
    for (const auto& [child, index] : children[reached[next]]) {
      if (chosen[child] >= 0) continue;
      chosen[child] = index;
      reached.push_back(child);
    }
  }
  if (const auto apart = std::ranges::find(chosen, -1); apart != chosen.end())
    refuse("its arcs do not join vertex {} to the root",
           in_graph(static_cast<Symbol>(apart - chosen.begin())) + 1);
  return chosen;
}

void RootedDigraph::write_arcs(ObjectView chosen_exits, Object& arcs) const {
  arcs.resize(exits.size());
  for (std::size_t vertex = 0; vertex < exits.size(); ++vertex)
    arcs[vertex] = exits[vertex][chosen_exits[vertex]].number;
  std::ranges::sort(arcs);
}

}  // namespace rankwise::detail::arborescences
