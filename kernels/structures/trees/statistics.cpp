#include <algorithm>
#include <numeric>
#include <ranges>

#include "kernels/base/error.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::trees {
namespace {

std::int64_t largest(const Object& numbers) {
  return numbers.empty() ? 0 : std::ranges::max(numbers);
}

// Visits each edge after all those below it.
template <class Visit>
void each_edge_upward(ObjectView parents, Visit visit) {
  const Object order = preorder(parents);
  for (const Symbol node : std::views::reverse(order)) {
    if (parents[node] != kNoParent) visit(node, parents[node]);
  }
}

Object neighbour_counts(ObjectView parents) {
  Object degree(parents.size());
  for (std::size_t node = 0; node < parents.size(); ++node) {
    if (parents[node] == kNoParent) continue;
    ++degree[node];
    ++degree[parents[node]];
  }
  return degree;
}

}  // namespace

std::int64_t height(ObjectView parents) { return largest(levels_of(parents)); }

std::int64_t leaves(ObjectView parents) { return std::ranges::count(degrees_of(parents), 0); }

std::int64_t root_degree(ObjectView parents) { return std::ranges::count(levels_of(parents), 1); }

std::int64_t max_children(ObjectView parents) { return largest(degrees_of(parents)); }

std::int64_t path_length(ObjectView parents) {
  const Object levels = levels_of(parents);
  return std::accumulate(levels.begin(), levels.end(), std::int64_t{0});
}

std::int64_t unrooted::leaves(ObjectView parents) {
  return std::ranges::count(neighbour_counts(parents), 1);
}

std::int64_t unrooted::max_degree(ObjectView parents) { return largest(neighbour_counts(parents)); }

std::int64_t unrooted::diameter(ObjectView parents) {
  Object deepest(parents.size());
  Symbol longest = 0;
  each_edge_upward(parents, [&](Symbol child, Symbol parent) {
    longest = std::max(longest, deepest[parent] + deepest[child] + 1);
    deepest[parent] = std::max(deepest[parent], deepest[child] + 1);
  });
  return longest;
}

// An edge lies on the path of every pair that it separates.
std::int64_t unrooted::wiener(ObjectView parents) {
  std::int64_t sum = 0;
  for (const std::int64_t below : descendants_of(parents)) {
    if (__builtin_add_overflow(sum, (below + 1) * (std::ssize(parents) - below - 1), &sum)) {
      fail("the Wiener index of this tree does not fit 64 bits; try fewer nodes");
    }
  }
  return sum;
}

// Some largest set takes every node none of whose children it takes.
std::int64_t unrooted::independence(ObjectView parents) {
  Object taken(parents.size(), 1);
  each_edge_upward(parents, [&](Symbol child, Symbol parent) {
    if (taken[child] == 1) taken[parent] = 0;
  });
  return std::ranges::count(taken, 1);
}

}  // namespace rankwise::detail::trees
