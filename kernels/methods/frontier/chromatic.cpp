// Vertices of degree at most 1 are peeled off first. The rest is counted in one of two ways. A
// small graph is partitioned into independent sets: the path a b c has the partitions ac|b and
// a|b|c, so it has x(x - 1) + x(x - 1)(x - 2) colorings. A narrow one is swept
// (frontier_sweep.hpp), with a count for each way to partition the frontier into color classes. A
// new vertex joins a class that holds none of its neighbours, or else takes one of the x - k colors
// that the k classes leave.

#include "kernels/methods/frontier/chromatic.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <bitset>
#include <map>
#include <string>
#include <unordered_map>

#include "kernels/methods/frontier/color_partition.hpp"

namespace rankwise::detail::graphs {
namespace {

constexpr std::size_t kQuickByClasses = 11;  // vertices
constexpr std::size_t kMostByClasses = 20;
constexpr std::size_t kFewPartitions = 1 << 13;
constexpr std::size_t kMostPartitions = 1 << 19;
constexpr std::size_t kMostCoefficients = 1 << 22;

// A polynomial in the number of colors x, lowest power first; if x is known, only its value.
using Ways = std::vector<BigInt>;
using KnownColors = std::optional<Symbol>;

void add_ways(Ways& sum, const Ways& term) {
  if (sum.size() < term.size()) sum.resize(term.size());
  for (std::size_t i = 0; i < term.size(); ++i) sum[i] += term[i];
}

// Times x - taken: the choice of a color that differs from so many.
Ways with_new_color(const Ways& ways, Symbol taken, KnownColors x) {
  if (x) return {ways[0] * (*x - taken)};
  Ways product(ways.size() + 1);
  for (std::size_t i = 0; i < ways.size(); ++i) {
    product[i] -= ways[i] * taken;
    product[i + 1] = ways[i];
  }
  return product;
}

// Removes vertices with at most one neighbour, and then the rest if that is complete. Returns how
// many of them had each number of neighbours, all of different colors.
std::map<Symbol, std::uint64_t> peel_simple_vertices(NeighbourSets& neighbours) {
  constexpr Symbol kPeeled = -1;
  Object degree;
  Object pending;
  for (const Object& set : neighbours) {
    if (set.size() <= 1) pending.push_back(static_cast<Symbol>(degree.size()));
    degree.push_back(static_cast<Symbol>(set.size()));
  }
  std::map<Symbol, std::uint64_t> peeled;
  for (std::size_t i = 0; i < pending.size(); ++i) {
    ++peeled[std::exchange(degree[pending[i]], kPeeled)];
    for (const Symbol w : neighbours[pending[i]]) {
      if (degree[w] != kPeeled && --degree[w] == 1) pending.push_back(w);
    }
  }
  Object number(neighbours.size());
  NeighbourSets rest;
  for (std::size_t v = 0; v < neighbours.size(); ++v) {
    number[v] = static_cast<Symbol>(rest.size());
    if (degree[v] != kPeeled) rest.push_back(std::move(neighbours[v]));
  }
  for (Object& set : rest) {
    std::erase_if(set, [&](Symbol w) { return degree[w] == kPeeled; });
    for (Symbol& w : set) w = number[w];
  }
  if (std::ranges::all_of(rest, [&](const Object& set) { return set.size() + 1 == rest.size(); })) {
    for (; !rest.empty(); rest.pop_back()) ++peeled[static_cast<Symbol>(rest.size()) - 1];
  }
  neighbours = std::move(rest);
  return peeled;
}

// Counts the partitions of each set of vertices into k independent sets, by the class of its
// highest vertex. No count exceeds the Bell number of 20, which is below 2^46.
class ClassCounter {
 public:
  explicit ClassCounter(const NeighbourSets& neighbours)
      : n_(neighbours.size()), whole_(1U << (n_ - 1)), table_((whole_ + 1) * (n_ + 1)) {
    for (std::size_t v = 0; v < n_; ++v) {
      for (const Symbol w : neighbours[v]) adjacent_[v] |= 1U << w;
    }
    table_[0] = 1;
    // Of the sets with the last vertex, only the whole is needed.
    for (std::uint32_t row = 1; row <= whole_; ++row) {
      const std::uint32_t set = row == whole_ ? 2 * whole_ - 1 : row;
      const std::uint32_t rest = set ^ std::bit_floor(set);
      grow_class(&table_[row * (n_ + 1)], rest, rest & ~adjacent_[std::bit_width(set) - 1],
                 std::popcount(rest));
    }
  }

  Ways ways(KnownColors x) const {
    Ways sum{0};
    for (auto k = static_cast<Symbol>(n_); k > 0; --k) {
      sum[0] += table_[whole_ * (n_ + 1) + k];
      sum = with_new_color(sum, k - 1, x);
    }
    return sum;
  }

 private:
  void grow_class(std::uint64_t* counts, std::uint32_t rest, std::uint32_t may_join, int size) {
    const std::uint64_t* const of_rest = &table_[rest * (n_ + 1)];
    for (int k = 0; k <= size; ++k) counts[k + 1] += of_rest[k];
    while (may_join != 0) {
      const int v = std::countr_zero(may_join);
      may_join &= may_join - 1;
      grow_class(counts, rest ^ (1U << v), may_join & ~adjacent_[v], size - 1);
    }
  }

  std::size_t n_;
  std::uint32_t whole_;  // the last row
  std::vector<std::uint64_t> table_;
  std::array<std::uint32_t, kMostByClasses> adjacent_{};
};

std::string after_arrival(std::string classes, const FrontierSweep::Arrival& arrival, int joined) {
  join_class({reinterpret_cast<std::uint8_t*>(classes.data()), classes.size()}, arrival, joined);
  return classes;
}

std::optional<Ways> ways_by_frontier(const NeighbourSets& neighbours, KnownColors x,
                                     std::size_t most_partitions) {
  const std::optional<FrontierSweep> sweep = narrow_sweep(neighbours);
  if (!sweep) return std::nullopt;
  using Table = std::unordered_map<std::string, Ways>;
  Table table{{std::string(sweep->slots, 0), Ways{1}}};
  for (const FrontierSweep::Arrival& arrival : sweep->arrivals) {
    Table next(table.size());
    for (const auto& [classes, ways] : table) {
      const int count = static_cast<std::uint8_t>(std::ranges::max(classes));
      std::bitset<FrontierSweep::kMostSlots + 1> barred;
      for (const std::uint8_t slot : arrival.neighbours) barred.set(classes[slot]);
      for (int joined = 1; joined <= count; ++joined) {
        if (!barred[joined]) add_ways(next[after_arrival(classes, arrival, joined)], ways);
      }
      if (!x || count < *x) {
        add_ways(next[after_arrival(classes, arrival, count + 1)], with_new_color(ways, count, x));
      }
      if (next.size() > std::min(most_partitions, kMostCoefficients / ways.size())) {
        return std::nullopt;
      }
    }
    table = std::move(next);
  }
  return table.empty() ? Ways{0} : table.begin()->second;
}

std::optional<Ways> ways_of_core(const NeighbourSets& neighbours, KnownColors x) {
  const std::size_t n = neighbours.size();
  if (n == 0) return Ways{1};
  if (n > kMostByClasses) return ways_by_frontier(neighbours, x, kMostPartitions);
  if (n > kQuickByClasses) {
    if (std::optional<Ways> ways = ways_by_frontier(neighbours, x, kFewPartitions)) return ways;
  }
  return ClassCounter(neighbours).ways(x);
}

std::optional<Ways> ways_to_color(const Graph& graph, KnownColors x) {
  if (std::ranges::any_of(graph.edges, [](Graph::Edge edge) { return edge.from == edge.to; })) {
    return Ways(x ? 1 : graph.vertices + 1);
  }
  NeighbourSets neighbours = neighbour_sets(graph);
  const auto peeled = peel_simple_vertices(neighbours);
  std::optional<Ways> ways = ways_of_core(neighbours, x);
  if (!ways) return std::nullopt;
  for (const auto& [taken, times] : peeled) {
    if (x) {
      BigInt power = *x - taken;
      mpz_pow_ui(power.get_mpz_t(), power.get_mpz_t(), times);
      ways->front() *= power;
    } else {
      for (std::uint64_t i = 0; i < times; ++i) ways = with_new_color(*ways, taken, x);
    }
  }
  return ways;
}

}  // namespace

std::optional<BigInt> count_colorings(const Graph& graph, Symbol colors) {
  const std::optional<Ways> ways = ways_to_color(graph, colors);
  if (!ways) return std::nullopt;
  return ways->front();
}

std::optional<std::vector<BigInt>> chromatic_polynomial(const Graph& graph) {
  if (graph.vertices > kMostChromaticDegree) return std::nullopt;
  return ways_to_color(graph, std::nullopt);
}

}  // namespace rankwise::detail::graphs
