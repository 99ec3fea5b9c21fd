#include "kernels/structures/trees/tree.hpp"

#include <ranges>

#include "kernels/base/error.hpp"

namespace rankwise::detail::trees {
namespace {

Object in_order(const Object& values, Object order) {
  for (Symbol& node : order) node = values[node];
  return order;
}

}  // namespace

Object preorder(ObjectView parents) {
  const auto nodes = static_cast<Symbol>(parents.size());
  Object first_child(nodes, -1);
  Object next_sibling(nodes);
  Symbol node = -1;
  for (Symbol child = nodes - 1; child >= 0; --child) {
    Symbol& first = parents[child] == kNoParent ? node : first_child[parents[child]];
    next_sibling[child] = std::exchange(first, child);
  }
  Object order;
  order.reserve(nodes);
  while (node >= 0) {
    order.push_back(node);
    if (first_child[node] >= 0) {
      node = first_child[node];
      continue;
    }
    while (next_sibling[node] < 0 && parents[node] != kNoParent) node = parents[node];
    node = next_sibling[node];
  }
  return order;
}

Object levels_of(ObjectView parents) {
  Object order = preorder(parents);
  Object level(parents.size());
  for (const Symbol node : order) {
    if (parents[node] != kNoParent) level[node] = level[parents[node]] + 1;
  }
  return in_order(level, std::move(order));
}

Object degrees_of(ObjectView parents) {
  Object degree(parents.size());
  for (const Symbol parent : parents) {
    if (parent != kNoParent) ++degree[parent];
  }
  return in_order(degree, preorder(parents));
}

Object descendants_of(ObjectView parents) {
  Object order = preorder(parents);
  Object below(parents.size());
  for (const Symbol node : std::views::reverse(order)) {
    if (parents[node] != kNoParent) below[parents[node]] += below[node] + 1;
  }
  return in_order(below, std::move(order));
}

Object parents_of_levels(ObjectView levels) {
  Object parents(levels.size());
  Object last_at_level(levels.size());
  for (Symbol node = 0; node < std::ssize(levels); ++node) {
    const Symbol level = levels[node];
    if (level < 0 || level > (node == 0 ? 0 : levels[node - 1] + 1)) {
      refuse("level {} does not fit those before it", node + 1);
    }
    parents[node] = level == 0 ? kNoParent : last_at_level[level - 1];
    last_at_level[level] = node;
  }
  return parents;
}

Object parents_of_degrees(ObjectView degrees) {
  const auto nodes = static_cast<Symbol>(degrees.size());
  Object parents(nodes, kNoParent);
  Object awaited;  // a node, once for each child that is still to come
  for (Symbol node = 0; node < nodes; ++node) {
    if (!awaited.empty()) {
      parents[node] = awaited.back();
      awaited.pop_back();
    }
    if (degrees[node] < 0 || degrees[node] > nodes - 1 - node - std::ssize(awaited)) {
      refuse("too few nodes follow node {} for its {} children", node + 1, degrees[node]);
    }
    awaited.insert(awaited.end(), degrees[node], node);
  }
  return parents;
}

Object parents_of_descendants(ObjectView descendants) {
  const auto nodes = static_cast<Symbol>(descendants.size());
  Object parents(nodes);
  const auto last_below = [&](Symbol node) {
    return node == kNoParent ? nodes - 1 : node + descendants[node];
  };
  for (Symbol node = 0; node < nodes; ++node) {
    Symbol parent = node - 1;
    while (last_below(parent) < node) parent = parents[parent];
    if (descendants[node] < 0 || descendants[node] > last_below(parent) - node) {
      refuse("there is no room for {} descendants of node {}", descendants[node], node + 1);
    }
    parents[node] = parent;
  }
  return parents;
}

// Removes leaves until node 0 is left. Each node keeps the exclusive or of its remaining
// neighbours, which for a leaf is its parent.
Object parents_of_edges(Symbol nodes, const std::vector<Edge>& edges) {
  if (std::ssize(edges) != nodes - std::int64_t{1}) {
    refuse("{} vertices and {} edges are not a tree", nodes, edges.size());
  }
  Object degree(nodes);
  Object parents(nodes);
  for (const auto& [u, v] : edges) {
    if (std::min(u, v) < 0 || std::max(u, v) >= nodes) {
      refuse("the vertices must be numbered from 1 to {}", nodes);
    }
    ++degree[u];
    ++degree[v];
    parents[u] ^= v;
    parents[v] ^= u;
  }
  Symbol plucked = 0;
  for (Symbol start = 1; start < nodes; ++start) {
    for (Symbol leaf = start; leaf != 0 && degree[leaf] == 1; leaf = parents[leaf]) {
      degree[leaf] = 0;
      --degree[parents[leaf]];
      parents[parents[leaf]] ^= leaf;
      ++plucked;
    }
  }
  if (plucked != nodes - 1) refuse("the edges form a cycle");
  parents[0] = kNoParent;
  return parents;
}

Object rerooted(ObjectView parents, Symbol root) {
  Object turned(parents.begin(), parents.end());
  for (Symbol above = kNoParent; root != kNoParent; root = parents[root]) {
    turned[root] = std::exchange(above, root);
  }
  return turned;
}

std::function<Figure(ObjectView)> figure(const Shape& shape) {
  return [shape](ObjectView object) {
    TreeFigure tree{.parents = shape.to_parents(object), .rooted = shape.rooted};
    for (std::size_t node = 0; shape.labeled && node < tree.parents.size(); ++node) {
      tree.labels.push_back(std::to_string(node + 1));
    }
    return Figure(std::move(tree));
  };
}

}  // namespace rankwise::detail::trees
