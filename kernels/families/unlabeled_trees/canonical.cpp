#include "kernels/families/unlabeled_trees/canonical.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::unlabeled {
namespace {

constexpr Symbol kNone = -1;

// A tree renumbered breadth first, so that each level and each node's children are ranges.
struct BreadthFirst {
  Object original;     // each node's number in `parents`
  Object first_child;  // and one more entry, which ends the last node's range

  explicit BreadthFirst(ObjectView parents) {
    Object child(parents.size(), kNone);
    Object sibling(parents.size(), kNone);
    original.reserve(parents.size());
    first_child.reserve(parents.size() + 1);
    for (Symbol node = 0; node < std::ssize(parents); ++node) {
      if (parents[node] == trees::kNoParent) {
        original.push_back(node);
      } else {
        sibling[node] = std::exchange(child[parents[node]], node);
      }
    }
    for (std::size_t at = 0; at < original.size(); ++at) {
      first_child.push_back(static_cast<Symbol>(original.size()));
      for (Symbol node = child[original[at]]; node != kNone; node = sibling[node]) {
        original.push_back(node);
      }
    }
    first_child.push_back(static_cast<Symbol>(original.size()));
  }
};

// Level sequences of one level's subtrees compare as the descending lists of their children's do,
// so each level is graded from the one below (Aho, Hopcroft and Ullman).
Object largest_levels(ObjectView parents) {
  const Object first_child = BreadthFirst(parents).first_child;
  const auto n = static_cast<Symbol>(parents.size());
  Object level_starts{0};
  while (level_starts.back() < n) level_starts.push_back(first_child[level_starts.back()]);

  Object grade(n);
  Object sorted(n);  // each range of children, largest first
  std::iota(sorted.begin(), sorted.end(), 0);
  const auto children = [&](Symbol node) {
    return std::span(sorted).subspan(first_child[node], first_child[node + 1] - first_child[node]);
  };
  const auto grade_of = [&](Symbol node) { return grade[node]; };
  const auto less = [&](Symbol a, Symbol b) {
    return std::ranges::lexicographical_compare(children(a), children(b), {}, grade_of, grade_of);
  };
  Object level;
  for (std::size_t depth = level_starts.size() - 1; depth-- > 0;) {
    level.resize(level_starts[depth + 1] - level_starts[depth]);
    std::iota(level.begin(), level.end(), level_starts[depth]);
    for (const Symbol node : level) std::ranges::sort(children(node), std::greater(), grade_of);
    std::ranges::sort(level, less);
    for (std::size_t i = 1; i < level.size(); ++i) {
      grade[level[i]] = grade[level[i - 1]] + (less(level[i - 1], level[i]) ? 1 : 0);
    }
  }

  Object levels;
  levels.reserve(n);
  for (std::vector<std::pair<Symbol, Symbol>> waiting{{0, 0}}; !waiting.empty();) {
    const auto [node, depth] = waiting.back();
    waiting.pop_back();
    levels.push_back(depth);
    const std::span<Symbol> below = children(node);
    for (std::size_t i = below.size(); i-- > 0;) waiting.emplace_back(below[i], depth + 1);
  }
  return levels;
}

}  // namespace

Object canonical_rooted(ObjectView parents) {
  return parents.empty() ? Object() : largest_levels(parents);
}

Object canonical_free(ObjectView parents) {
  if (parents.empty()) return {};
  const Object downwards = BreadthFirst(parents).original;
  // The lowest subtree with half of the nodes or more hangs from a centroid.
  std::vector<std::size_t> size(parents.size(), 1);
  auto node = downwards.rbegin();
  for (; 2 * size[*node] < parents.size(); ++node) size[parents[*node]] += size[*node];

  Object levels = largest_levels(trees::rerooted(parents, *node));
  if (2 * size[*node] > parents.size()) return levels;
  return std::max(levels, largest_levels(trees::rerooted(parents, parents[*node])));
}

// Each tree is inserted among the later ones, which in by-branch order most often stay before it.
Symbol* write_largest_levels(ObjectView sizes, Symbol root_level, Symbol* out) {
  const auto size = static_cast<std::size_t>(sizes[0]);
  Symbol* const tree =
      size < sizes.size() ? write_largest_levels(sizes.subspan(size), root_level, out) : out;
  *tree = root_level;
  if (size == 1) return tree + 1;
  Symbol* const end = write_largest_levels(sizes.subspan(1, size - 1), root_level + 1, tree + 1);
  const auto starts_smaller_tree = [=](Symbol* at) {
    return *at == root_level && std::lexicographical_compare(at, tree, tree, end);
  };
  while (out < tree && !starts_smaller_tree(out)) ++out;
  std::rotate(out, tree, end);
  return end;
}

}  // namespace rankwise::detail::unlabeled
