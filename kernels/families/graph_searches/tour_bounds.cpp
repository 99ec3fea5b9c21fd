// The rest of a tour leaves each vertex that the path has not left, so it weighs at least the sum
// of their lightest exits. In a small graph there is a better bound: the rest is a step to the
// unvisited vertices, a spanning tree of them, and a step home. A toll for each step to or from a
// vertex costs all tours the same, but not all trees, so tolls are chosen to make the lightest tree
// nearly a tour (Held and Karp). Upper bounds are the same with the weights negated.

#include "kernels/families/graph_searches/tour_bounds.hpp"

#include <array>
#include <bit>

#include <numeric>
#include "kernels/base/lazy.hpp"
#include "kernels/tiles/once_map.hpp"

namespace rankwise::detail::graph_searches {
namespace {

// An undirected edge may be the exit of both its ends, so sums of exits can pass 64 bits.
__extension__ using WideSum = __int128;
using VertexSet = std::uint64_t;

constexpr Symbol kMostTolled = 64;
constexpr std::int64_t kHeaviestTolled = std::int64_t{1} << 36;

constexpr VertexSet only(Symbol vertex) { return VertexSet{1} << vertex; }
constexpr VertexSet all_but_first(Symbol n) { return (~VertexSet{0} >> (kMostTolled - n)) ^ 1; }

class TolledGraph {
 public:
  TolledGraph(const LightestEdges& edges, std::int64_t sign)
      : n_(edges.vertices()), steps_(static_cast<std::size_t>(n_) * n_, kMissing), tolls_(n_) {
    Bounds range{kMissing, -kMissing};
    edges.each_step([&](Symbol from, Symbol to, std::int64_t weight) {
      const std::int64_t scaled = sign * weight * kScale;
      steps_[from * n_ + to] = scaled;
      range = range.hull({scaled, scaled});
    });
    choose_tolls(std::max<std::int64_t>(range.most - range.least, 0) / 8);
  }

  // The lightest spanning tree, by Prim's method, less the tolls that a path through all pays.
  // Calls joined(a, b) for each edge.
  template <class Joined>
  std::int64_t tree_weight(VertexSet vertices, Joined joined) const {
    struct Outside {
      Symbol vertex;
      Symbol nearest;
      std::int64_t distance;
    };
    std::array<Outside, kMostTolled> outside;
    std::size_t count = 0;
    std::int64_t sum = 0;
    for (; vertices != 0; vertices &= vertices - 1) {
      outside[count++] = {std::countr_zero(vertices), 0, Bounds::any().most};
      sum -= 2 * tolls_[std::countr_zero(vertices)];
    }
    for (std::size_t next = 0; count > 1;) {
      const Symbol newest = std::exchange(outside[next], outside[count - 1]).vertex;
      --count;
      next = 0;
      for (std::size_t i = 0; i < count; ++i) {
        Outside& one = outside[i];
        const std::int64_t distance = either_way(newest, one.vertex);
        if (distance < one.distance) one = {one.vertex, newest, distance};
        if (one.distance < outside[next].distance) next = i;
      }
      sum += outside[next].distance;
      joined(outside[next].vertex, outside[next].nearest);
    }
    return sum;
  }

  // Of a path from `last` through the unvisited vertices to vertex 0, given their tree_weight().
  std::int64_t least_rest(Symbol last, VertexSet unvisited, std::int64_t tree) const {
    std::int64_t out = Bounds::any().most;
    std::int64_t home = out;
    for (; unvisited != 0; unvisited &= unvisited - 1) {
      const Symbol vertex = std::countr_zero(unvisited);
      out = std::min(out, steps_[last * n_ + vertex] + tolls_[vertex]);
      home = std::min(home, steps_[vertex * n_] + tolls_[vertex]);
    }
    return (out + tree + home + kScale - 1) >> kScaleBits;
  }

 private:
  // Tolls are finer than weights.
  static constexpr int kScaleBits = 6;
  static constexpr std::int64_t kScale = 1 << kScaleBits;
  static constexpr std::int64_t kMissing = std::int64_t{1} << 54;
  static constexpr int kRounds = 200;

  std::int64_t either_way(Symbol a, Symbol b) const {
    return std::min(steps_[a * n_ + b], steps_[b * n_ + a]) + tolls_[a] + tolls_[b];
  }

  // Raises the toll where the tree has more than two edges, and lowers it at its leaves.
  void choose_tolls(std::int64_t change) {
    std::vector<std::int64_t> best_tolls = tolls_;
    std::int64_t best = Bounds::any().least;
    Object others(n_ - 1);
    std::iota(others.begin(), others.end(), 1);
    for (int round = 0; round < kRounds && change > 0; ++round, change -= change / 24 + 1) {
      Object excess(n_, -2);
      std::int64_t weight = tree_weight(all_but_first(n_), [&](Symbol a, Symbol b) {
        ++excess[a];
        ++excess[b];
      });
      std::ranges::sort(others, {}, [this](Symbol vertex) { return either_way(0, vertex); });
      for (const Symbol neighbour : {others[0], others[1]}) {
        weight += either_way(0, neighbour);
        ++excess[neighbour];
      }
      if (weight > best) {
        best = weight;
        best_tolls = tolls_;
      }
      for (Symbol vertex = 1; vertex < n_; ++vertex) {
        tolls_[vertex] += change * std::min(excess[vertex], 2);
      }
    }
    tolls_ = std::move(best_tolls);
  }

  Symbol n_;
  std::vector<std::int64_t> steps_;
  std::vector<std::int64_t> tolls_;
};

// What all threads share.
struct TourTables {
  explicit TourTables(const LightestEdges& edges) : exits(edges.vertices()) {
    std::vector<bool> has_exit(edges.vertices());
    bool is_small = edges.vertices() <= kMostTolled;
    edges.each_step([&](Symbol from, Symbol, std::int64_t weight) {
      exits[from] = has_exit[from] ? exits[from].hull({weight, weight}) : Bounds{weight, weight};
      has_exit[from] = true;
      is_small = is_small && -kHeaviestTolled < weight && weight < kHeaviestTolled;
    });
    if (is_small) tolled = {TolledGraph(edges, 1), TolledGraph(edges, -1)};
  }

  std::vector<Bounds> exits;
  std::vector<TolledGraph> tolled;  // as it is and negated, or neither
};

class TourBounds {
 public:
  TourBounds(std::shared_ptr<const LightestEdges> edges, const Lazy<TourTables>& tables)
      : edges_(std::move(edges)),
        shared_(tables),
        tables_(*shared_),
        by_depth_(edges_->vertices() + 1),
        trees_(tables_.tolled.empty() ? 0 : std::size_t{1} << kMemoBits) {
    Path& first = by_depth_[1];
    for (const Bounds& exit : tables_.exits) {
      first.least_exits += exit.least;
      first.most_exits += exit.most;
    }
    if (!trees_.empty()) first.unvisited = all_but_first(edges_->vertices());
  }

  Bounds operator()(const Prefix& prefix) {
    const std::size_t depth = prefix.path.size();
    const Symbol last = depth > 1 ? prefix.path.back() - 1 : 0;
    Path& path = by_depth_[std::max<std::size_t>(depth, 1)];
    if (depth > 1) {
      const Symbol from = prefix.path[depth - 2] - 1;
      path = by_depth_[depth - 1];
      path.weight += edges_->between(from, last);
      path.least_exits -= tables_.exits[from].least;
      path.most_exits -= tables_.exits[from].most;
      if (!trees_.empty()) path.unvisited ^= only(last);
    }
    if (prefix.is_whole) {
      const std::int64_t weight = path.weight + edges_->between(last, 0);
      return {weight, weight};
    }
    const Bounds by_exits{narrowed(path.weight + path.least_exits),
                          narrowed(path.weight + path.most_exits)};
    if (trees_.empty()) return by_exits;
    const Trees& trees = trees_of(path.unvisited);
    const auto rest = [&](std::size_t side) {
      return tables_.tolled[side].least_rest(last, path.unvisited, trees.weights[side]);
    };
    const std::int64_t least = std::max(by_exits.least, path.weight + rest(0));
    // The two cross only where no tour goes on.
    return {least, std::max(least, std::min(by_exits.most, path.weight - rest(1)))};
  }

 private:
  static constexpr int kMemoBits = 15;

  struct Path {
    std::int64_t weight = 0;
    VertexSet unvisited = 0;
    WideSum least_exits = 0;
    WideSum most_exits = 0;
  };
  struct Trees {
    VertexSet vertices = 0;
    std::array<std::int64_t, 2> weights = {};
  };

  static std::int64_t narrowed(WideSum sum) {
    return static_cast<std::int64_t>(
        std::clamp<WideSum>(sum, Bounds::any().least, Bounds::any().most));
  }

  const Trees& trees_of(VertexSet vertices) {
    Trees& trees = trees_[mix_hash(0, vertices) >> (64 - kMemoBits)];
    if (std::exchange(trees.vertices, vertices) == vertices) return trees;
    for (const std::size_t side : {0, 1}) {
      trees.weights[side] = tables_.tolled[side].tree_weight(vertices, [](Symbol, Symbol) {});
    }
    return trees;
  }

  std::shared_ptr<const LightestEdges> edges_;
  Lazy<TourTables> shared_;
  const TourTables& tables_;
  std::vector<Path> by_depth_;
  std::vector<Trees> trees_;  // the latest for each hash
};

}  // namespace

std::function<BoundsFunction()> tour_bounds(const std::shared_ptr<const LightestEdges>& edges) {
  const Lazy<TourTables> tables([edges] { return TourTables(*edges); });
  return [edges, tables] { return TourBounds(edges, tables); };
}

}  // namespace rankwise::detail::graph_searches
