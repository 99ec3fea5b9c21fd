#include "kernels/theory/graph_reductions.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <set>
#include <utility>
#include <vector>

namespace rankwise::detail::theory {
namespace {

using Arc = graphs::Graph::Edge;
// The smaller problems, each known by a sorted list of the arcs that it has gained.
using Reductions = std::map<std::vector<Arc>, BigInt>;

constexpr Symbol kMostRemovedVertices = 5000;
constexpr std::size_t kMostReductions = 1 << 17;     // at one time
constexpr std::size_t kMostReductionWork = 1 << 25;  // arcs in all of them
constexpr Symbol kQuickByWalks = 12;                 // vertices
constexpr Symbol kMostByWalks = 21;                  // 20! is below 2^64

// The graph without loops and repeats, renumbered so that removing the vertices in order touches
// few others. Next goes the vertex that touches the fewest new ones. Undirected arcs point upward.
std::set<Arc> arcs_in_removal_order(const graphs::Graph& graph, bool directed) {
  std::vector<std::set<Symbol>> untouched(graph.vertices);  // among each one's neighbours
  for (const auto [from, to] : graph.edges) {
    untouched[from].insert(to);
    untouched[to].insert(from);
  }
  const std::vector<std::set<Symbol>> neighbours = untouched;
  std::vector<bool> is_touched(graph.vertices);
  const auto touch = [&](Symbol v) {
    if (is_touched[v]) return;
    is_touched[v] = true;
    for (const Symbol w : neighbours[v]) untouched[w].erase(v);
  };
  const auto cost = [&](Symbol v) {
    return std::pair(untouched[v].size() + (is_touched[v] ? 0 : 1), !is_touched[v]);
  };
  Object left(graph.vertices);
  for (Symbol v = 0; v < graph.vertices; ++v) left[v] = v;
  Object number(graph.vertices);
  for (Symbol turn = 0; turn < graph.vertices; ++turn) {
    const Symbol v = *std::ranges::min_element(left, {}, cost);
    std::erase(left, v);
    number[v] = turn;
    touch(v);
    for (const Symbol w : neighbours[v]) touch(w);
  }
  std::set<Arc> arcs;
  for (const auto [from, to] : graph.edges) {
    const Symbol a = number[from];
    const Symbol b = number[to];
    if (a != b) arcs.insert(directed || a < b ? Arc{a, b} : Arc{b, a});
  }
  return arcs;
}

void insert_arc(std::vector<Arc>& sorted, Arc arc) {
  const auto at = std::ranges::lower_bound(sorted, arc);
  if (at == sorted.end() || *at != arc) sorted.insert(at, arc);
}

class ReductionBudget {
 public:
  // False once it is spent.
  bool add(Reductions& sum, std::vector<Arc> gained, const BigInt& ways) {
    work_ += 1 + gained.size();
    sum[std::move(gained)] += ways;
    return sum.size() <= kMostReductions && work_ <= kMostReductionWork;
  }

 private:
  std::size_t work_ = 0;
};

// By inclusion and exclusion over the vertices that a closed walk of n steps misses (Kohn, Gottlieb
// and Kohn; Karp). The sums wrap, but the result fits.
BigInt directed_cycles_by_walks(const graphs::Graph& graph) {
  const Symbol n = graph.vertices;
  std::vector<std::uint32_t> sources(n);
  for (const auto [from, to] : graph.edges) {
    sources[to] |= 1U << from;
    if (!graph.directed) sources[from] |= 1U << to;
  }
  std::uint64_t cycles = 0;
  std::vector<std::uint64_t> walks(n);
  std::vector<std::uint64_t> longer(n);
  for (std::uint32_t allowed = 0; allowed >> n == 0; allowed += 2) {
    const auto into = [&](int vertex) {
      std::uint64_t sum = 0;
      for (std::uint32_t from = sources[vertex] & allowed; from != 0; from &= from - 1) {
        sum += walks[std::countr_zero(from)];
      }
      return sum;
    };
    for (Symbol v = 0; v < n; ++v) walks[v] = sources[v] & 1;
    for (Symbol length = 2; length < n; ++length) {
      for (std::uint32_t to = allowed; to != 0; to &= to - 1) {
        longer[std::countr_zero(to)] = into(std::countr_zero(to));
      }
      walks.swap(longer);
    }
    cycles += (n - 1 - std::popcount(allowed)) % 2 == 0 ? into(0) : -into(0);
  }
  return {cycles};
}

// An arc that a problem has gained stands for a path that its cycles must take, and an arc from v
// to v marks a vertex inside such a path.
class ForcedPaths {
 public:
  ForcedPaths(std::vector<Arc> arcs, bool directed) : arcs_(std::move(arcs)), directed_(directed) {}

  bool passes(Symbol v) const { return std::ranges::binary_search(arcs_, Arc{v, v}); }
  std::vector<Arc> without(Symbol v) && {
    std::erase(arcs_, Arc{v, v});
    return std::move(arcs_);
  }
  const std::vector<Arc>& arcs() const { return arcs_; }

  // False if no Hamilton cycle of so many vertices can take all the paths and this arc.
  bool force(Arc arc, Symbol vertices) {
    if (passes(arc.from) || passes(arc.to)) return false;
    if (directed_ && std::ranges::any_of(arcs_, [arc](Arc path) {
          return path.from == arc.from || path.to == arc.to;
        })) {
      return false;
    }
    const Symbol start = absorb_path_at(arc.from);
    if (start == arc.to) {
      insert_arc(arcs_, {start, start});
      return std::ranges::count_if(arcs_, [](Arc each) { return each.from == each.to; }) ==
             vertices;
    }
    const Symbol end = absorb_path_at(arc.to);
    insert_arc(arcs_, directed_ || start < end ? Arc{start, end} : Arc{end, start});
    return true;
  }

 private:
  // Returns its other end, or v if no path ends there.
  Symbol absorb_path_at(Symbol v) {
    const auto path =
        std::ranges::find_if(arcs_, [v](Arc arc) { return arc.from == v || arc.to == v; });
    if (path == arcs_.end()) return v;
    const Symbol other = path->from + path->to - v;
    arcs_.erase(path);
    insert_arc(arcs_, {v, v});
    return other;
  }

  std::vector<Arc> arcs_;
  bool directed_;
};

// A cycle avoids an arc, or takes it. Once its arcs are decided, a vertex must lie inside a path.
std::optional<BigInt> cycles_by_forced_paths(const graphs::Graph& graph) {
  std::vector<std::vector<Arc>> arcs_at(graph.vertices);
  for (const Arc arc : arcs_in_removal_order(graph, graph.directed)) {
    arcs_at[std::min(arc.from, arc.to)].push_back(arc);
  }
  ReductionBudget budget;
  Reductions sum{{{}, 1}};
  for (Symbol v = 0; v < graph.vertices; ++v) {
    for (const Arc arc : arcs_at[v]) {
      Reductions next = sum;
      for (const auto& [gained, ways] : sum) {
        ForcedPaths paths(gained, graph.directed);
        if (paths.force(arc, graph.vertices - v) && !budget.add(next, paths.arcs(), ways)) {
          return std::nullopt;
        }
      }
      sum = std::move(next);
    }
    for (const auto& [gained, ways] : std::exchange(sum, {})) {
      ForcedPaths paths(gained, graph.directed);
      if (paths.passes(v) && !budget.add(sum, std::move(paths).without(v), ways)) {
        return std::nullopt;
      }
    }
  }
  return sum[{}];
}

}  // namespace

// P(G) = P(G - e) - P(G / e), for each edge at a vertex v in turn. With neighbours a, b and c, that
// is k P(G - v) - P(G - v + ab + ac) - P(G - v + bc) - P(G - v).
std::optional<BigInt> colorings_by_contraction(const graphs::Graph& graph, Symbol colors) {
  if (std::ranges::any_of(graph.edges, [](Arc arc) { return arc.from == arc.to; }))
    return BigInt(0);
  if (graph.vertices > kMostRemovedVertices) return std::nullopt;
  const std::set<Arc> arcs = arcs_in_removal_order(graph, false);
  ReductionBudget budget;
  Reductions sum{{{}, 1}};
  for (Symbol v = 0; v < graph.vertices; ++v) {
    for (const auto& [gained, ways] : std::exchange(sum, {})) {
      if (ways == 0) continue;
      const auto others = std::ranges::lower_bound(gained, Arc{v + 1, 0});
      std::vector<Arc> star(gained.begin(), others);
      star.insert(star.end(), arcs.lower_bound({v, 0}), arcs.lower_bound({v + 1, 0}));
      std::ranges::sort(star);
      const std::vector<Arc> rest(others, gained.end());
      if (!budget.add(sum, rest, ways * colors)) return std::nullopt;
      for (auto edge = star.begin(); edge != star.end(); ++edge) {
        std::vector<Arc> contracted = rest;
        for (auto later = edge + 1; later != star.end(); ++later) {
          if (!arcs.contains({edge->to, later->to})) insert_arc(contracted, {edge->to, later->to});
        }
        if (!budget.add(sum, std::move(contracted), -ways)) return std::nullopt;
      }
    }
  }
  return sum[{}];
}

std::optional<BigInt> cycles_by_contraction(const graphs::Graph& graph) {
  const Symbol n = graph.vertices;
  if (n == 0) return BigInt(1);
  if (n == 1) return BigInt(graph.edges.empty() ? 0 : 1);
  if (n == 2 && !graph.directed) {
    const auto links =
        std::ranges::count_if(graph.edges, [](Arc arc) { return arc.from != arc.to; });
    return BigInt(links >= 2 ? 1 : 0);
  }
  if (n > kQuickByWalks && n <= kMostRemovedVertices) {
    if (std::optional<BigInt> cycles = cycles_by_forced_paths(graph)) return cycles;
  }
  if (n > kMostByWalks) return std::nullopt;
  return BigInt(directed_cycles_by_walks(graph) / (graph.directed ? 1 : 2));
}

}  // namespace rankwise::detail::theory
