// A forest less than F keeps the first few trees of F and goes on with any multiset of trees less
// than the next one, T. Those trees are the forests less than T's children, with a root added. So
// each subtree adds one Euler transform to its parent's series, shifted past its elder siblings.
//
// Below the root of 0 1 2 1 stand an edge and a single node. The only tree less than the edge is
// the single node, and three of those make 0 1 1 1, the one smaller sequence.

#include "kernels/families/unlabeled_trees/level_lex_ranks.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>
#include <utility>
#include <vector>

#include "kernels/base/error.hpp"
#include "kernels/methods/prefab/prefab.hpp"

namespace rankwise::detail::unlabeled {
namespace {

// The start of a level sequence, as the path from the root to its last node.
class Prefix {
 public:
  Prefix(std::size_t n, std::size_t largest_branch) : n_(n), largest_branch_(largest_branch) {
    path_.push_back({.position = 0, .smaller = Series(n + 1)});
  }

  // Closes the subtrees that a node at this level would end.
  void climb_to(std::size_t level) {
    while (path_.size() > level) {
      Node child = std::move(path_.back());
      path_.pop_back();
      add(path_.back(), std::move(child));
    }
  }

  // Appends a child of the path's last node.
  void append() {
    path_.push_back(next_node());
    ++length_;
  }

  // The sequences less than all that would start this way after append(). If none would, because
  // that node breaks a rule, it is at least the count of those that start as now, and all less.
  BigInt smaller_if_appended() const {
    Node child = next_node();
    for (auto above = path_.rbegin(); above != path_.rend(); ++above) {
      Node parent = *above;
      add(parent, std::move(child));
      child = std::move(parent);
    }
    return child.smaller[n_];
  }

  BigInt smaller_when_whole() {
    climb_to(1);
    return path_.front().smaller[n_];
  }

 private:
  using Series = std::vector<BigInt>;
  struct Node {
    std::size_t position;
    // By size, the trees that are less than this one and leave it within a closed child.
    Series smaller;
  };

  Node next_node() const {
    const Node& parent = path_.back();
    const std::size_t room = parent.smaller.size() - (length_ - parent.position);
    return {.position = length_,
            .smaller = Series(path_.size() == 1 ? std::min(room, largest_branch_ + 1) : room)};
  }

  static void add(Node& parent, Node child) {
    const std::size_t shift = child.position - parent.position;
    const Prefab forests(std::move(child.smaller), parent.smaller.size() - 1 - shift);
    for (std::size_t size = 0; size < forests.multisets().size(); ++size) {
      parent.smaller[shift + size] += forests.multisets()[size];
    }
  }

  std::size_t n_;
  std::size_t largest_branch_;
  std::size_t length_ = 1;
  std::vector<Node> path_;
};

// How much each node adds to a Prefix's count, in floating point. It follows only what the node
// adds to each series. No term is negative, so the result is accurate however small it is.
class RoughPrefix {
 public:
  // Far above the relative error, which is about 1e-15.
  static constexpr double kDoubt = 1e-12;

  RoughPrefix(std::size_t n, std::size_t largest_branch) : n_(n), largest_branch_(largest_branch) {}

  // Returns the gain.
  double append(std::size_t level) {
    path_.resize(level - 1);
    // Term i is for the subtrees that would end i places after the new node's start.
    Series one(n_ + 1 - length_);
    one[0] = 1;
    Series gained = one;
    for (Node& node : std::views::reverse(path_)) {
      const std::size_t least = length_ - node.position;
      if (&node == &path_.front()) {
        gained.resize(std::min(one.size(), largest_branch_ + 1 - least));
        gained.resize(one.size());
      }
      gained = product(multisets(gained, least), node.forests);
      add_multiple(node.forests, least, 1, gained);
    }
    path_.push_back({.position = length_++, .forests = std::move(one)});
    return gained.back();
  }

 private:
  using Series = std::vector<double>;
  struct Node {
    std::size_t position;
    Series forests;  // by size, the multisets of the trees that are less than this one
  };

  static void add_multiple(Series& sum, std::size_t shift, double factor, const Series& terms) {
    const std::size_t end = std::min(sum.size(), shift + terms.size());
    for (std::size_t i = shift; i < end; ++i) sum[i] += factor * terms[i - shift];
  }

  static Series product(const Series& a, const Series& b) {
    Series sum(a.size());
    for (std::size_t i = 0; i < a.size(); ++i) add_multiple(sum, i, a[i], b);
    return sum;
  }

  // The Euler transform, where term i of both series is for size least + i.
  static Series multisets(const Series& trees, std::size_t least) {
    Series divisor_sums(trees.size());
    for (std::size_t i = 0; i < trees.size(); ++i) {
      const double nodes = static_cast<double>(least + i) * trees[i];
      for (std::size_t t = i; t < trees.size(); t += least + i) divisor_sums[t] += nodes;
    }
    Series forests = divisor_sums;
    for (std::size_t i = 0; i < forests.size(); ++i) {
      forests[i] /= static_cast<double>(least + i);
      add_multiple(forests, least + i, forests[i], divisor_sums);
    }
    return forests;
  }

  std::size_t n_;
  std::size_t largest_branch_;
  std::size_t length_ = 1;
  std::vector<Node> path_;  // without the root
};

}  // namespace

BigInt count_smaller(ObjectView levels, Symbol largest_branch) {
  Prefix prefix(levels.size(), largest_branch);
  for (const Symbol level : levels.subspan(1)) {
    prefix.climb_to(level);
    prefix.append();
  }
  return prefix.smaller_when_whole();
}

// Each node goes as deep as it can without passing too many sequences. An exact count is taken only
// where the rough one is too close to tell, which is about once for every 40 bits of the rank.
Object tree_with_smaller(const BigInt& smaller, Symbol n, Symbol largest_branch) {
  Prefix prefix(n, largest_branch);
  RoughPrefix rough(n, largest_branch);
  double left = smaller.get_d();
  double doubt = RoughPrefix::kDoubt * left;
  Object levels{0};
  for (Symbol level = 1; std::ssize(levels) < n;) {
    prefix.climb_to(level);
    RoughPrefix longer = rough;
    const double gain = longer.append(level);
    double after = left - gain;
    if (level > 1 && std::abs(after) < doubt) {
      after = BigInt(smaller - prefix.smaller_if_appended()).get_d();
      left = after + gain;
      doubt = RoughPrefix::kDoubt * (after < 0 ? gain : after);
    }
    if (level > 1 && after < 0) {
      --level;
      continue;
    }
    prefix.append();
    rough = std::move(longer);
    left = after;
    levels.push_back(level++);
  }
  if (prefix.smaller_when_whole() != smaller) fail("unranking in level-lex order lost its way");
  return levels;
}

}  // namespace rankwise::detail::unlabeled
