#include "kernels/methods/frontier/frontier_sweep.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <numeric>
#include <queue>

namespace rankwise::detail::graphs {
namespace {

Object neighbour_counts(const NeighbourSets& neighbours) {
  Object counts;
  for (const Object& set : neighbours) counts.push_back(static_cast<Symbol>(set.size()));
  return counts;
}

// Next comes the vertex that widens the frontier least, and then has the most neighbours in it.
Object greedy_arrivals(const NeighbourSets& neighbours) {
  Object lacking = neighbour_counts(neighbours);
  Object releases(neighbours.size());  // the added vertices that lack this one alone
  std::vector<bool> added(neighbours.size());
  using Score = std::array<Symbol, 4>;
  std::priority_queue<Score, std::vector<Score>, std::greater<>> best;
  // Scores only improve, so a vertex's newest entry comes out first.
  const auto offer = [&](Symbol v) {
    const auto present = static_cast<Symbol>(neighbours[v].size()) - lacking[v];
    best.push({std::min(lacking[v], 1) - releases[v], -present, lacking[v], v});
  };
  const auto note_if_nearly_done = [&](Symbol v) {
    if (!added[v] || lacking[v] != 1) return;
    const Symbol last = *std::ranges::find_if(neighbours[v], [&](Symbol w) { return !added[w]; });
    ++releases[last];
    offer(last);
  };
  for (Symbol v = 0; v < std::ssize(neighbours); ++v) offer(v);
  Object order;
  while (order.size() < neighbours.size()) {
    const Symbol v = best.top().back();
    best.pop();
    if (added[v]) continue;
    added[v] = true;
    order.push_back(v);
    for (const Symbol w : neighbours[v]) {
      --lacking[w];
      if (!added[w]) offer(w);
      note_if_nearly_done(w);
    }
    note_if_nearly_done(v);
  }
  return order;
}

std::optional<FrontierSweep> sweep_in_order(const NeighbourSets& neighbours, const Object& order) {
  Object lacking = neighbour_counts(neighbours);
  std::vector<std::optional<std::uint8_t>> slot_of(neighbours.size());
  std::vector<std::uint8_t> free;
  FrontierSweep sweep;
  for (const Symbol v : order) {
    if (free.empty()) free.push_back(static_cast<std::uint8_t>(sweep.slots++));
    if (sweep.slots > FrontierSweep::kMostSlots) return std::nullopt;
    FrontierSweep::Arrival& arrival = sweep.arrivals.emplace_back();
    arrival.vertex = v;
    slot_of[v] = arrival.slot = free.back();
    free.pop_back();
    for (const Symbol w : neighbours[v]) {
      --lacking[w];
      if (const std::optional<std::uint8_t> slot = slot_of[w]) {
        arrival.neighbours.push_back(*slot);
        if (lacking[w] == 0) arrival.leaving.push_back(*slot);
      }
    }
    if (lacking[v] == 0) arrival.leaving.push_back(arrival.slot);
    free.insert(free.end(), arrival.leaving.begin(), arrival.leaving.end());
  }
  return sweep;
}

}  // namespace

NeighbourSets neighbour_sets(const Graph& graph) {
  NeighbourSets neighbours(graph.vertices);
  for (const auto [from, to] : graph.edges) {
    if (from == to) continue;
    neighbours[from].push_back(to);
    neighbours[to].push_back(from);
  }
  for (Object& set : neighbours) {
    std::ranges::sort(set);
    set.erase(std::ranges::unique(set).begin(), set.end());
  }
  return neighbours;
}

std::optional<FrontierSweep> sweep_by_number(const NeighbourSets& neighbours) {
  Object order(neighbours.size());
  std::iota(order.begin(), order.end(), 0);
  return sweep_in_order(neighbours, order);
}

std::optional<FrontierSweep> narrow_sweep(const NeighbourSets& neighbours) {
  std::optional<FrontierSweep> own = sweep_by_number(neighbours);
  std::optional<FrontierSweep> greedy = sweep_in_order(neighbours, greedy_arrivals(neighbours));
  if (own && (!greedy || own->slots <= greedy->slots)) return own;
  return greedy;
}

}  // namespace rankwise::detail::graphs
