// A small graph is counted by the subset recurrence of Bellman, Held and Karp. A narrow one is
// swept (hamilton_machine.hpp).

#include "kernels/methods/frontier/hamilton_count.hpp"

#include <algorithm>
#include <bit>

#include "kernels/methods/frontier/hamilton_machine.hpp"
#include "kernels/methods/merging/path_counts.hpp"

namespace rankwise::detail::graphs {
namespace {

constexpr Symbol kQuickByPaths = 13;  // vertices
constexpr Symbol kMostByPaths = 21;   // 20! is below 2^64
constexpr std::size_t kFewFrontierBytes = 1 << 22;
constexpr std::size_t kMostFrontierBytes = 1 << 28;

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

std::optional<BigInt> cycles_by_frontier(const Graph& graph, std::size_t most_bytes) {
  const std::optional<HamiltonFrontier> frontier = HamiltonFrontier::of(graph);
  return frontier ? count_paths(frontier->machine(), most_bytes) : std::nullopt;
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
  if (n > kMostByPaths) return cycles_by_frontier(graph, kMostFrontierBytes);
  if (n > kQuickByPaths) {
    if (std::optional<BigInt> cycles = cycles_by_frontier(graph, kFewFrontierBytes)) return cycles;
  }
  return cycles_by_paths(graph);
}

}  // namespace rankwise::detail::graphs
