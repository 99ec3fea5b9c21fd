// A connected Eulerian digraph has t * (d1 - 1)! * (d2 - 1)! ... circuits, where the d are its
// out-degrees and t counts the spanning trees directed to any one vertex. That is the BEST
// theorem. An undirected graph's circuits are those of its Eulerian orientations, in which every
// vertex has as many edges in as out. Four parallel edges have 6 such orientations, each with t = 2
// and out-degrees 2. That makes 12 circuits, of which 6 take the first edge forwards.

#include "kernels/structures/graphs/euler_count.hpp"

#include <flint/fmpz_mat.h>

#include <algorithm>
#include <cstdlib>
#include <map>

#include "kernels/structures/exact/flint_integer.hpp"
#include "kernels/structures/graphs/greedy_forest.hpp"

namespace rankwise::detail::graphs {
namespace {

constexpr Symbol kMostDirectedJunctions = 2000;
constexpr Symbol kMostUndirectedJunctions = 64;
constexpr std::uint64_t kMostOrientingSteps = 1 << 26;

// Isolated vertices do not matter.
bool edges_are_connected(const Graph& graph) {
  Object links = indices_below(graph.vertices);
  for (const auto [from, to] : graph.edges) unite(links, from, to);
  const Symbol first = least_in_set(links, graph.edges.front().from);
  return std::ranges::all_of(
      graph.edges, [&](Graph::Edge edge) { return least_in_set(links, edge.from) == first; });
}

// Parallel edges, of which `forward` point from `from` to `to` and the rest back.
struct EdgeBundle {
  Symbol from;
  Symbol to;
  Symbol size;
  Symbol forward;
};

// The graph without its loops, and with each path between junctions (euler_count.hpp) as one edge.
// It has the same t.
struct Junctions {
  explicit Junctions(const Graph& graph) {
    Object ends(graph.vertices);
    // The exclusive or of a vertex's edges, which leads from one of two to the other.
    Object edges_at(graph.vertices);
    for (Symbol e = 0; e < std::ssize(graph.edges); ++e) {
      const auto [from, to] = graph.edges[e];
      if (from == to) continue;
      for (const Symbol v : {from, to}) {
        ++ends[v];
        edges_at[v] ^= e;
      }
    }
    Object number;
    for (const Symbol here : ends) number.push_back(here > 2 ? count++ : -1);
    if (count == 0 && std::ranges::max(ends) > 0) closed_paths = 1;

    std::vector<bool> walked(graph.edges.size());
    std::map<std::pair<Symbol, Symbol>, Symbol> sizes;
    const auto walk = [&](Symbol start, Symbol e) {
      if (number[start] < 0 || walked[e]) return;
      Symbol at = start;
      for (;; e ^= edges_at[at]) {
        walked[e] = true;
        at ^= graph.edges[e].from ^ graph.edges[e].to;
        if (number[at] >= 0) break;
      }
      if (at == start) {
        ++closed_paths;
      } else {
        if (!graph.directed && at < start) std::swap(at, start);
        ++sizes[{number[start], number[at]}];
      }
    };
    for (Symbol e = 0; e < std::ssize(graph.edges); ++e) {
      const auto [from, to] = graph.edges[e];
      if (from == to) continue;
      walk(from, e);
      if (!graph.directed) walk(to, e);
    }
    for (const auto& [pair, size] : sizes) bundles.push_back({pair.first, pair.second, size, size});
  }

  // A minor of the Laplacian (Tutte).
  BigInt directed_trees() const {
    if (count < 2) return 1;
    const Symbol root = count - 1;
    fmpz_mat_t minor;
    fmpz_mat_init(minor, root, root);
    const auto add_arcs = [&](Symbol from, Symbol to, Symbol arcs) {
      if (from == root) return;
      // FLINT keeps an integer this small in place.
      *fmpz_mat_entry(minor, from, from) += arcs;
      if (to != root) *fmpz_mat_entry(minor, from, to) -= arcs;
    };
    for (const auto [from, to, size, forward] : bundles) {
      add_arcs(from, to, forward);
      add_arcs(to, from, size - forward);
    }
    BigInt trees = from_flint([&](fmpz* result) { fmpz_mat_det(result, minor); });
    fmpz_mat_clear(minor);
    return trees;
  }

  Symbol count = 0;
  std::vector<EdgeBundle> bundles;
  std::uint64_t closed_paths = 0;  // paths that end where they start; each has two orientations
};

// The sum of t over the Eulerian orientations.
class OrientationSum {
 public:
  explicit OrientationSum(Junctions junctions)
      : junctions_(std::move(junctions)), surplus_(junctions_.count), open_(junctions_.count) {
    for (const EdgeBundle& bundle : junctions_.bundles) {
      open_[bundle.from] += bundle.size;
      open_[bundle.to] += bundle.size;
    }
  }

  // A dry run comes first, since determinants take most of the time.
  std::optional<BigInt> total() {
    orient(0);
    if (steps_ > kMostOrientingSteps) return std::nullopt;
    steps_ = 0;
    dry_ = false;
    orient(0);
    return BigInt(sum_ << junctions_.closed_paths);
  }

 private:
  void orient(std::size_t index) {
    if (index == junctions_.bundles.size()) {
      if (!dry_) add_orientation();
      return;
    }
    auto& [from, to, size, forward] = junctions_.bundles[index];
    open_[from] -= size;
    open_[to] -= size;
    // Reversing every edge keeps t, so the first bundle need only point mostly forward.
    for (forward = index == 0 ? (size + 1) / 2 : 0; forward <= size; ++forward) {
      if (++steps_ > kMostOrientingSteps) break;
      const Symbol flow = 2 * forward - size;
      surplus_[from] += flow;
      surplus_[to] -= flow;
      if (std::abs(surplus_[from]) <= open_[from] && std::abs(surplus_[to]) <= open_[to]) {
        orient(index + 1);
      }
      surplus_[from] -= flow;
      surplus_[to] += flow;
    }
    open_[from] += size;
    open_[to] += size;
  }

  void add_orientation() {
    BigInt term = junctions_.directed_trees();
    const std::vector<EdgeBundle>& bundles = junctions_.bundles;
    for (const EdgeBundle& bundle : bundles) {
      if (bundle.size > 1) term *= binomial(bundle.size, bundle.forward);
    }
    if (!bundles.empty() && 2 * bundles[0].forward != bundles[0].size) term *= 2;
    sum_ += term;
  }

  Junctions junctions_;
  Object surplus_;  // of edges out over edges in
  Object open_;     // edges with no direction yet
  std::uint64_t steps_ = 0;
  bool dry_ = true;
  BigInt sum_ = 0;
};

}  // namespace

std::optional<BigInt> count_euler_circuits(const Graph& graph) {
  if (graph.edges.empty()) return BigInt(1);
  Object out(graph.vertices);
  Object in(graph.vertices);
  for (const auto [from, to] : graph.edges) {
    ++out[from];
    ++in[to];
  }
  for (Symbol v = 0; v < graph.vertices; ++v) {
    if (graph.directed ? out[v] != in[v] : (out[v] + in[v]) % 2 != 0) return BigInt(0);
  }
  if (!edges_are_connected(graph)) return BigInt(0);

  const Junctions junctions(graph);
  if (junctions.count > (graph.directed ? kMostDirectedJunctions : kMostUndirectedJunctions)) {
    return std::nullopt;
  }
  std::optional<BigInt> circuits =
      graph.directed ? junctions.directed_trees() : OrientationSum(junctions).total();
  if (!circuits) return std::nullopt;
  for (Symbol v = 0; v < graph.vertices; ++v) {
    if (const Symbol exits = (out[v] + in[v]) / 2; exits > 2) *circuits *= factorial(exits - 1);
  }
  // Half of the orientations take the first edge backwards.
  if (!graph.directed && graph.edges.front().from != graph.edges.front().to) *circuits /= 2;
  return circuits;
}

}  // namespace rankwise::detail::graphs
