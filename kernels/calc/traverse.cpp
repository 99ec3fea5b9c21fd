#include <utility>

#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/calc/public_graph.hpp"
#include "kernels/calc/spanning_forests.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::calc {
namespace {

class LinkedForest {
 public:
  explicit LinkedForest(ObjectView parents)
      : parent_(parents), child_(parents.size(), kNone), sibling_(parents.size()) {
    for (auto node = static_cast<std::int32_t>(parents.size()) - 1; node >= 0; --node) {
      sibling_[node] = std::exchange(parents[node] == kNone ? root_ : child_[parents[node]], node);
    }
  }

  Object postorder() const {
    Object order;
    for (std::int32_t node = first_leaf(root_); node != kNone;) {
      order.push_back(node);
      node = sibling_[node] == kNone ? parent_[node] : first_leaf(sibling_[node]);
    }
    return order;
  }

  Object breadth_first() const {
    Object order;
    const auto add_siblings = [&](std::int32_t node) {
      for (; node != kNone; node = sibling_[node]) order.push_back(node);
    };
    add_siblings(root_);
    for (std::size_t at = 0; at < order.size(); ++at) add_siblings(child_[order[at]]);
    return order;
  }

  // Knuth's Algorithm Q: each step follows at most three links.
  Object prepostorder() const {
    Object order;
    bool on_even_level = true;
    for (std::int32_t node = root_; node != kNone;) {
      order.push_back(node);
      const std::int32_t odd_subtree = on_even_level ? child_[node] : sibling_[node];
      if (odd_subtree != kNone) {
        on_even_level = child_[odd_subtree] != kNone;
        node = on_even_level ? child_[odd_subtree] : odd_subtree;
      } else {
        const std::int32_t finished = on_even_level ? node : parent_[node];
        on_even_level = sibling_[finished] != kNone;
        node = on_even_level ? sibling_[finished] : parent_[finished];
      }
    }
    return order;
  }

 private:
  static constexpr std::int32_t kNone = detail::trees::kNoParent;

  std::int32_t first_leaf(std::int32_t node) const {
    while (node != kNone && child_[node] != kNone) node = child_[node];
    return node;
  }

  ObjectView parent_;
  Object child_;
  Object sibling_;
  std::int32_t root_ = kNone;
};

// A spanning forest that grows from `root` first, and in a digraph then from the sources.
Components rooted_forest(const Graph& graph, std::optional<std::int32_t> root) {
  detail::graphs::require_sound(graph);
  Object roots;
  if (root) {
    detail::graphs::require_vertex(graph, *root);
    roots.push_back(*root);
  }
  if (graph.directed) {
    std::vector<bool> entered(graph.vertices);
    for (const Graph::Edge& arc : graph.edges) entered[arc.to] = true;
    for (std::int32_t vertex = 0; vertex < graph.vertices; ++vertex) {
      if (!entered[vertex]) roots.push_back(vertex);
    }
  }
  return detail::graphs::grow_forest(graph, std::move(roots));
}

}  // namespace

std::vector<std::int32_t> traverse(const Graph& forest, Traversal order,
                                   std::optional<std::int32_t> root) {
  const Components rooted = rooted_forest(forest, root);
  for (std::int32_t edge = 0; edge < std::ssize(forest.edges); ++edge) {
    const auto [from, to] = forest.edges[edge];
    if (rooted.parent_edge[from] == edge || rooted.parent_edge[to] == edge) continue;
    throw Error(fmt::format(
        "the graph is not a tree, since the edge from {} to {} is on a cycle; the order sekanina "
        "takes any connected graph",
        detail::quote(forest.name(from)), detail::quote(forest.name(to))));
  }
  if (order == Traversal::preorder) return detail::trees::preorder(rooted.parent);
  const LinkedForest links(rooted.parent);
  if (order == Traversal::postorder) return links.postorder();
  return order == Traversal::breadth_first ? links.breadth_first() : links.prepostorder();
}

// The prepostorder of any spanning tree will do, and it ends beside the root.
std::vector<std::int32_t> sekanina_cycle(const Graph& graph, std::optional<std::int32_t> root) {
  const Components rooted = rooted_forest(graph, root);
  if (rooted.count > 1) {
    throw Error(fmt::format("Sekanina's cycle needs a connected graph, and this has {} components",
                            rooted.count));
  }
  return LinkedForest(rooted.parent).prepostorder();
}

}  // namespace rankwise::calc
