// Bounds on the statistics of the trees that begin with some digits of the sweep.

#include <utility>

#include <array>
#include "kernels/families/spanning_trees/greedy_completion.hpp"
#include "kernels/families/spanning_trees/sweep_prefixes.hpp"

namespace rankwise::detail::spanning_trees {
namespace {

// The weight of the lightest or the heaviest completion.
class ExtremeWeight {
 public:
  template <class Compare>
  ExtremeWeight(const Sweep& sweep, const std::vector<std::int64_t>& weights, Compare is_better)
      : best_(sweep, sorted(sweep, weights, is_better)), by_depth_(sweep.edges.size() + 1) {
    for (const Symbol edge : sweep.bridges) by_depth_[0] += weights[edge];
    for (Symbol position = 0; position < std::ssize(sweep.edges); ++position) {
      weights_.push_back(weights[sweep.in_graph[position]]);
      if (best_.has(position)) by_depth_[0] += weights_.back();
    }
  }

  std::int64_t operator()(ObjectView digits) {
    if (digits.empty()) return by_depth_[0];
    const auto position = static_cast<Symbol>(digits.size()) - 1;
    const bool take = digits.back() == 1;
    const Symbol other = best_.decide(position, take);
    std::int64_t& weight = by_depth_[digits.size()] = by_depth_[position];
    if (other == position) return weight;
    weight -= weights_[take ? other : position];
    return weight += weights_[take ? position : other];
  }

 private:
  template <class Compare>
  static Object sorted(const Sweep& sweep, const std::vector<std::int64_t>& weights,
                       Compare is_better) {
    Object positions = graphs::indices_below(sweep.edges.size());
    std::ranges::sort(positions, is_better, [&](Symbol at) { return weights[sweep.in_graph[at]]; });
    return positions;
  }

  GreedyCompletion best_;
  std::vector<std::int64_t> weights_;  // by position
  std::vector<std::int64_t> by_depth_;
};

// The edges taken so far, in the whole graph and with its bridges.
class PartialTree {
 public:
  struct Summary {
    Symbol edges = 0;
    Symbol inner = 0;     // vertices with two edges or more
    Symbol excess = 0;    // of the degrees over two; each makes one more leaf
    Symbol stranded = 0;  // vertices that can have only one edge
    Symbol highest_degree = 0;
    Symbol highest_possible = 0;
    Symbol longest_path = 0;
  };

  PartialTree(std::shared_ptr<const Sweep> sweep, bool measures_paths)
      : sweep_(std::move(sweep)),
        n_(sweep_->graph->vertices),
        neighbours_(n_),
        possible_(n_),
        with_possible_(sweep_->graph->edges.size() + 1),
        by_depth_(sweep_->edges.size() + 1) {
    Summary& start = by_depth_[0];
    for (const Object* edges : {&sweep_->bridges, &sweep_->in_graph}) {
      for (const Symbol edge : *edges) {
        for (const Symbol end : ends(edge)) ++possible_[end];
      }
    }
    for (const Symbol degree : possible_) ++with_possible_[degree];
    start.stranded = with_possible_[1];
    start.highest_possible = std::ranges::max(possible_);
    // Paths of bridges alone go unmeasured, since that could take the square of their number.
    for (const Symbol edge : sweep_->bridges) take(edge, start);
    measures_paths_ = measures_paths;
  }

  const Summary& at(ObjectView digits) {
    if (digits.empty()) return by_depth_[0];
    while (digits_.size() >= digits.size()) undo();
    const Symbol edge = sweep_->in_graph[digits_.size()];
    Summary& summary = by_depth_[digits.size()] = by_depth_[digits_.size()];
    digits_.push_back(digits.back());
    if (digits.back() == 1) {
      take(edge, summary);
    } else {
      for (const Symbol end : ends(edge)) change_possible(end, -1);
      summary.stranded = with_possible_[1];
      while (with_possible_[summary.highest_possible] == 0) --summary.highest_possible;
    }
    return summary;
  }

  Symbol vertices() const { return n_; }
  Bounds leaves(const Summary& summary) const {
    return {std::max(summary.stranded, 2 + summary.excess), n_ - summary.inner};
  }

 private:
  struct Reached {
    Symbol vertex;
    Symbol from;
    Symbol distance;
  };

  std::array<Symbol, 2> ends(Symbol edge) const {
    return {sweep_->graph->edges[edge].from, sweep_->graph->edges[edge].to};
  }

  void take(Symbol edge, Summary& summary) {
    const auto [from, to] = ends(edge);
    if (measures_paths_) {
      summary.longest_path = std::max(summary.longest_path, farthest(from) + 1 + farthest(to));
    }
    ++summary.edges;
    for (const Symbol end : {from, to}) {
      neighbours_[end].push_back(from ^ to ^ end);
      const auto degree = static_cast<Symbol>(neighbours_[end].size());
      summary.inner += degree == 2 ? 1 : 0;
      summary.excess += degree > 2 ? 1 : 0;
      summary.highest_degree = std::max(summary.highest_degree, degree);
    }
  }

  void change_possible(Symbol vertex, Symbol change) {
    --with_possible_[possible_[vertex]];
    ++with_possible_[possible_[vertex] += change];
  }

  void undo() {
    for (const Symbol end : ends(sweep_->in_graph[digits_.size() - 1])) {
      if (digits_.back() == 1) {
        neighbours_[end].pop_back();
      } else {
        change_possible(end, 1);
      }
    }
    digits_.pop_back();
  }

  Symbol farthest(Symbol start) {
    queue_.assign(1, {start, start, 0});
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      const Reached at = queue_[next];
      for (const Symbol neighbour : neighbours_[at.vertex]) {
        if (neighbour != at.from) queue_.push_back({neighbour, at.vertex, at.distance + 1});
      }
    }
    return queue_.back().distance;
  }

  std::shared_ptr<const Sweep> sweep_;
  Symbol n_;
  bool measures_paths_ = false;
  Object digits_;
  std::vector<Object> neighbours_;
  Object possible_;       // each vertex's edges that have not been left out
  Object with_possible_;  // the vertices with each number of those
  std::vector<Summary> by_depth_;
  std::vector<Reached> queue_;
};

}  // namespace

BoundsFunction weight_on_digits(const Sweep& sweep, const std::vector<std::int64_t>& weights) {
  return [lightest = ExtremeWeight(sweep, weights, std::less()),
          heaviest = ExtremeWeight(sweep, weights, std::greater())](const Prefix& prefix) mutable {
    return Bounds{lightest(prefix.path), heaviest(prefix.path)};
  };
}

BoundsFunction leaves_on_digits(const std::shared_ptr<const Sweep>& sweep) {
  return [tree = PartialTree(sweep, false)](const Prefix& prefix) mutable {
    return tree.leaves(tree.at(prefix.path));
  };
}

BoundsFunction max_degree_on_digits(const std::shared_ptr<const Sweep>& sweep) {
  return [tree = PartialTree(sweep, false)](const Prefix& prefix) mutable {
    const PartialTree::Summary& summary = tree.at(prefix.path);
    const Symbol missing = tree.vertices() - 1 - summary.edges;
    return Bounds{summary.highest_degree,
                  std::min(summary.highest_possible, summary.highest_degree + missing)};
  };
}

// A longest path misses all the leaves but two.
BoundsFunction diameter_on_digits(const std::shared_ptr<const Sweep>& sweep) {
  return [tree = PartialTree(sweep, true)](const Prefix& prefix) mutable {
    const PartialTree::Summary& summary = tree.at(prefix.path);
    return Bounds{summary.longest_path, tree.vertices() + 1 - tree.leaves(summary).least};
  };
}

}  // namespace rankwise::detail::spanning_trees
