#pragma once

// Union-find, and the forest that Kruskal's method grows with it.

#include <algorithm>
#include <numeric>

#include "kernels/base/object.hpp"

namespace rankwise::detail::graphs {

// Each entry of `links` leads toward the least member of its set.
template <class Links, class Member>
Member least_in_set(Links& links, Member member) {
  while (links[member] != member) member = links[member] = links[links[member]];
  return member;
}

// Whether the two were apart.
template <class Links, class Member>
bool unite(Links& links, Member a, Member b) {
  a = least_in_set(links, a);
  b = least_in_set(links, b);
  links[std::max(a, b)] = std::min(a, b);
  return a != b;
}

// 0 to count - 1. As links, they make a set of each member.
inline Object indices_below(std::size_t count) {
  Object indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

// Of these edges, those that close no cycle with the ones before them.
template <class AnyGraph>
Object greedy_forest(const AnyGraph& graph, ObjectView edges) {
  Object links = indices_below(graph.vertices);
  Object forest;
  for (const Symbol edge : edges) {
    if (unite(links, graph.edges[edge].from, graph.edges[edge].to)) forest.push_back(edge);
  }
  return forest;
}

}  // namespace rankwise::detail::graphs
