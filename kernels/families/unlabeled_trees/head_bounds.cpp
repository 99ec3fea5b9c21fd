// Bounds on the statistics of the trees that begin with some sizes. A size says much of the nodes
// still to come: the node's own branches are a forest of one node less, and its later siblings fill
// what it leaves of its parent, each with at least as many nodes as it has.

#include <vector>

#include "kernels/base/assertion.hpp"
#include "kernels/families/unlabeled_trees/branch_head.hpp"
#include "kernels/families/unlabeled_trees/branch_prefixes.hpp"

namespace rankwise::detail::unlabeled {
namespace {

// The node that was placed last.
struct Placed {
  const BranchHead& head;
  Symbol node;
  Symbol size;
  Symbol rest;  // the nodes under its later siblings

  const BranchHead::Slot& slot() const { return head.slot(node); }
  Symbol least_leaves() const { return head.slot(node + 1).leaves; }
  Symbol unplaced() const { return head.end() - node - 1; }
  // The children of its parent.
  Bounds siblings() const {
    return {slot().elders + (rest > 0 ? 2 : 1), slot().elders + 1 + rest / size};
  }
};

// A Rule has start(in_halves), the bounds under the root, and step(bounds, placed).
template <class Rule>
class OnHeads {
 public:
  OnHeads(Kind kind, Symbol n, Rule rule)
      : rule_(std::move(rule)),
        table_symbol_(table_symbol(n)),
        head_(kind, Branching::of(kind, n), TreeLimits::none(n)),
        by_depth_(n + 3, Bounds::any()) {}

  Bounds operator()(const Prefix& prefix) {
    const ObjectView path = prefix.path;
    if (path.empty()) return Bounds::any();
    const auto node = static_cast<Symbol>(path.size()) - 1;
    const Symbol size = path.back();
    if (node == 0) {
      head_.place_root(size);
      return by_depth_[1] = rule_.start(head_.in_halves());
    }
    if (size == table_symbol_ || path[node - 1] == table_symbol_) {
      return by_depth_[node + 1] = by_depth_[node];
    }
    head_.place(node, size);
    const Placed placed{.head = head_, .node = node, .size = size, .rest = head_.room(node) - size};
    return by_depth_[node + 1] = rule_.step(by_depth_[node], placed);
  }

 private:
  Rule rule_;
  Symbol table_symbol_;
  BranchHead head_;
  std::vector<Bounds> by_depth_;
};

struct LeavesRule {
  Symbol n;
  Bounds start(bool in_halves) const { return {1, in_halves ? n : n - 1}; }
  static Bounds step(Bounds before, const Placed& at) {
    return {at.least_leaves(), before.most - (at.size > 1 ? 1 : 0)};
  }
};

struct RootDegreeRule {
  Symbol n;
  Bounds start(bool /*in_halves*/) const { return {1, n - 1}; }
  static Bounds step(Bounds before, const Placed& at) {
    return at.slot().parent == 0 ? at.siblings() : before;
  }
};

struct DegreeRule {
  Symbol to_parent;  // 1 if the edge to a node's parent counts
  // For each node, the highest degree that can arise after its subtree.
  std::vector<std::int64_t> later;

  Bounds start(bool /*in_halves*/) const { return {1, std::ssize(later)}; }
  Bounds step(Bounds before, const Placed& at) {
    const Symbol parent = at.slot().parent;
    const Symbol up = parent == 0 ? 0 : to_parent;
    const Bounds siblings = at.siblings();
    const std::int64_t least = std::max(before.least, siblings.least + up);
    later[at.node] = std::max({later[parent], siblings.most + up, std::int64_t{at.rest}});
    return {least, std::max({least, later[at.node], std::int64_t{at.size - 1 + to_parent}})};
  }
};

// The height or the diameter. A longest path misses all the leaves but its ends.
struct DistanceRule {
  Symbol n;
  Symbol ends;
  Bounds start(bool /*in_halves*/) const { return {1, n - 1}; }
  Bounds step(Bounds before, const Placed& at) const {
    const std::int64_t least =
        std::max<std::int64_t>(before.least, at.head.far(at.node) + (at.size > 1 ? 1 : 0));
    return {least, std::min<std::int64_t>(
                       {before.most, least + at.unplaced(), n - 1 + ends - at.least_leaves()})};
  }
};

// The path length or the Wiener index: a sum over the edges, of a term that rises with the size
// below the edge. A forest adds least as stars, and most as paths that are as long as may be.
class EdgeSumRule {
 public:
  EdgeSumRule(Kind kind, Symbol n)
      : is_free_(kind == Kind::free), n_(n), cap_(Branching::of(kind, n).cap), paths_(n) {
    for (Symbol nodes = 1; nodes < n; ++nodes) {
      paths_[nodes] =
          nodes <= cap_ ? paths_[nodes - 1] + term(nodes) : paths_[cap_] + paths_[nodes - cap_];
    }
  }

  Bounds start(bool in_halves) const {
    if (!in_halves) return forest(n_ - 1, 0);
    const Bounds half = forest(n_ / 2 - 1, 0);
    return {term(n_ / 2) + 2 * half.least, term(n_ / 2) + 2 * half.most};
  }

  Bounds step(Bounds before, const Placed& at) const {
    if (at.head.is_half(at.node)) return before;
    const Bounds was = forest(at.size + at.rest, at.slot().elder_size);
    const Bounds below = forest(at.size - 1, 0);
    const Bounds beside = forest(at.rest, at.size);
    return {before.least - was.least + term(at.size) + below.least + beside.least,
            before.most - was.most + term(at.size) + below.most + beside.most};
  }

 private:
  std::int64_t term(std::int64_t size) const { return is_free_ ? size * (n_ - size) : size; }
  Bounds forest(Symbol nodes, Symbol least_size) const {
    if (nodes == 0) return {0, 0};
    return {(nodes - 1) * term(1) + term(std::max(least_size, 1)), paths_[nodes]};
  }

  bool is_free_;
  Symbol n_;
  Symbol cap_;
  std::vector<std::int64_t> paths_;  // by the nodes of the forest
};

// The leaves are independent, and an independent set misses a vertex of each edge of a matching.
// Here each node that is still unmatched takes its first child.
struct IndependenceRule {
  Symbol n;
  std::vector<std::uint8_t> takes_child;

  Bounds start(bool in_halves) {
    takes_child[0] = in_halves ? 0 : 1;
    return {1, n - takes_child[0]};
  }
  Bounds step(Bounds before, const Placed& at) {
    const bool is_taken = at.slot().elders == 0 && takes_child[at.slot().parent] != 0;
    takes_child[at.node] = !is_taken && at.size > 1 ? 1 : 0;
    return {at.least_leaves(), before.most - takes_child[at.node]};
  }
};

BoundsFunction head_bounds_function(Kind kind, Symbol n, std::string_view name) {
  const Symbol is_free = kind == Kind::free ? 1 : 0;
  if (name == "leaves") return OnHeads(kind, n, LeavesRule{n});
  if (name == "root_degree") return OnHeads(kind, n, RootDegreeRule{n});
  if (name == "max_children" || name == "max_degree") {
    return OnHeads(kind, n, DegreeRule{is_free, std::vector<std::int64_t>(n + 1)});
  }
  if (name == "height" || name == "diameter") return OnHeads(kind, n, DistanceRule{n, 1 + is_free});
  if (name == "path_length" || name == "wiener") return OnHeads(kind, n, EdgeSumRule(kind, n));
  RANKWISE_ASSERT(name == "independence");
  return OnHeads(kind, n, IndependenceRule{n, std::vector<std::uint8_t>(n + 1)});
}

}  // namespace

std::function<BoundsFunction()> head_bounds(Kind kind, Symbol n, std::string_view statistic) {
  return [kind, n, name = std::string(statistic)] { return head_bounds_function(kind, n, name); };
}

}  // namespace rankwise::detail::unlabeled
