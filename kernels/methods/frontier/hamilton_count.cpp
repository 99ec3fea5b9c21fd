// A small graph is counted by the subset recurrence of Bellman, Held and Karp. A narrow one is
// swept (frontier_sweep.hpp), and each edge is taken or left. The edges taken so far form paths,
// and the future depends only on which frontier vertices those pair up. With paths from a to b and
// from c to d, the edge bc leaves one from a to d. The edge ad would then close a cycle, which
// counts only if it holds every vertex.

#include "kernels/methods/frontier/hamilton_count.hpp"

#include <algorithm>
#include <bit>
#include <string>
#include <unordered_map>

#include "kernels/methods/frontier/frontier_sweep.hpp"

namespace rankwise::detail::graphs {
namespace {

constexpr Symbol kQuickByPaths = 13;  // vertices
constexpr Symbol kMostByPaths = 21;   // 20! is below 2^64
constexpr std::size_t kFewCrossings = 1 << 13;
constexpr std::size_t kMostCrossings = 1 << 19;

// Below three vertices there is one sequence to consider.
bool has_cycle_of_two_or_less(const Graph& graph) {
  if (graph.vertices < 2) return graph.vertices == 0 || !graph.edges.empty();
  const auto out = std::ranges::count(graph.edges, Graph::Edge{0, 1});
  const auto back = std::ranges::count(graph.edges, Graph::Edge{1, 0});
  return graph.directed ? out > 0 && back > 0 : out + back >= 2;
}

// Counts the paths from the last vertex through each set of the others, by where they end.
BigInt cycles_by_paths(const Graph& graph) {
  const std::size_t others = graph.vertices - 1;
  std::vector<std::uint32_t> leads_to(graph.vertices);
  for (const auto [from, to] : graph.edges) {
    leads_to[from] |= 1U << to;
    if (!graph.directed) leads_to[to] |= 1U << from;
  }
  const std::uint32_t all = (1U << others) - 1;
  std::vector<std::uint64_t> paths((all + 1) * others);
  const auto extend = [&](std::uint32_t set, std::size_t end, std::uint64_t count) {
    for (std::uint32_t open = leads_to[end] & all & ~set; open != 0; open &= open - 1) {
      const int next = std::countr_zero(open);
      paths[(set | 1U << next) * others + next] += count;
    }
  };
  extend(0, others, 1);
  for (std::uint32_t set = 1; set < all; ++set) {
    for (std::uint32_t ends = set; ends != 0; ends &= ends - 1) {
      const int end = std::countr_zero(ends);
      if (const std::uint64_t count = paths[set * others + end]) extend(set, end, count);
    }
  }
  std::uint64_t cycles = 0;
  for (std::size_t end = 0; end < others; ++end) {
    if (leads_to[end] > all) cycles += paths[all * others + end];
  }
  return BigInt(graph.directed ? cycles : cycles / 2);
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

// A crossing tells how the edges taken so far meet the frontier. Each slot holds the slot at the
// other end of its path, which is itself if it has no edge yet, or kInside if it has two or is
// free.
class Crossings {
 public:
  explicit Crossings(std::size_t slots) : table_{{std::string(slots, kInside), 1}} {}

  std::size_t size() const { return table_.size(); }
  const BigInt& cycles() const { return cycles_; }

  void add_vertex(std::uint8_t slot) {
    Table next(table_.size());
    while (!table_.empty()) {
      auto entry = table_.extract(table_.begin());
      entry.key()[slot] = static_cast<char>(slot);
      next.insert(std::move(entry));
    }
    table_ = std::move(next);
  }

  void offer_edge(std::uint8_t u, std::uint8_t v, bool may_close) {
    std::vector<std::pair<std::string, BigInt>> taken;
    for (const auto& [ends, count] : table_) {
      const char a = ends[u];
      const char b = ends[v];
      if (a == kInside || b == kInside) continue;
      std::string joined = ends;
      joined[u] = joined[v] = kInside;
      if (a != static_cast<char>(v)) {
        joined[a] = b;
        joined[b] = a;
        taken.emplace_back(std::move(joined), count);
      } else if (may_close && joined.find_first_not_of(kInside) == std::string::npos) {
        cycles_ += count;
      }
    }
    for (auto& [ends, count] : taken) table_[std::move(ends)] += count;
  }

  void require_two_edges(std::uint8_t slot) {
    std::erase_if(table_, [slot](const auto& entry) { return entry.first[slot] != kInside; });
  }

 private:
  static constexpr char kInside = FrontierSweep::kMostSlots;
  using Table = std::unordered_map<std::string, BigInt>;

  Table table_;
  BigInt cycles_ = 0;
};

std::optional<BigInt> cycles_by_frontier(const Graph& graph, std::size_t most_crossings) {
  const std::optional<FrontierSweep> sweep = narrow_sweep(
      graph.directed ? neighbour_sets(with_directions_built_in(graph)) : neighbour_sets(graph));
  if (!sweep) return std::nullopt;
  Crossings crossings(sweep->slots);
  for (const FrontierSweep::Arrival& arrival : sweep->arrivals) {
    const auto retire_if_leaving = [&](std::uint8_t slot) {
      if (std::ranges::count(arrival.leaving, slot) != 0) crossings.require_two_edges(slot);
    };
    crossings.add_vertex(arrival.slot);
    for (const std::uint8_t neighbour : arrival.neighbours) {
      crossings.offer_edge(arrival.slot, neighbour, &arrival == &sweep->arrivals.back());
      retire_if_leaving(neighbour);
      if (crossings.size() > most_crossings) return std::nullopt;
    }
    retire_if_leaving(arrival.slot);
    if (crossings.size() == 0) break;
  }
  return crossings.cycles();
}

bool joins_every_pair(const Graph& graph) {
  const std::size_t n = graph.vertices;
  if (graph.edges.size() < n * (n - 1) / 2) return false;
  std::vector<bool> joined(n * n);
  for (std::size_t v = 0; v < n; ++v) joined[v * n + v] = true;
  for (const auto [from, to] : graph.edges) {
    joined[from * n + to] = true;
    if (!graph.directed) joined[to * n + from] = true;
  }
  return std::find(joined.begin(), joined.end(), false) == joined.end();
}

}  // namespace

std::optional<BigInt> count_hamilton_cycles(const Graph& graph) {
  const Symbol n = graph.vertices;
  if (n < 3) return BigInt(has_cycle_of_two_or_less(graph) ? 1 : 0);
  if (joins_every_pair(graph)) return BigInt(factorial(n - 1) / (graph.directed ? 1 : 2));
  if (n > kMostByPaths) return cycles_by_frontier(graph, kMostCrossings);
  if (n > kQuickByPaths) {
    if (std::optional<BigInt> cycles = cycles_by_frontier(graph, kFewCrossings)) return cycles;
  }
  return cycles_by_paths(graph);
}

}  // namespace rankwise::detail::graphs
