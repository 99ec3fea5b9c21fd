// Wilson's algorithm: from each vertex in turn, a random walk until it meets the tree, which the
// walk then joins with its loops erased. Keeping only the last exit from a vertex erases them.

#include "kernels/base/lazy.hpp"
#include "kernels/families/spanning_trees/sweep.hpp"

namespace rankwise::detail::spanning_trees {

Sampler wilson_sampler(const std::shared_ptr<const Sweep>& sweep) {
  const Lazy<EdgesAt> lazy_edges([sweep] { return EdgesAt(sweep->vertices, sweep->edges); });
  return [sweep, lazy_edges](Random& random, Object& tree) {
    constexpr Symbol kInTree = -1;
    const EdgesAt& edges_at = *lazy_edges;
    EdgeBits chosen;
    sweep->read_head({}, chosen);
    Object exits(sweep->vertices);
    exits[0] = kInTree;
    for (Symbol start = 1; start < sweep->vertices; ++start) {
      for (Symbol vertex = start; exits[vertex] != kInTree;) {
        const ObjectView edges = edges_at[vertex];
        exits[vertex] = edges[random.below(edges.size())];
        vertex = far_end(sweep->edges[exits[vertex]], vertex);
      }
      for (Symbol vertex = start; exits[vertex] != kInTree;) {
        const Symbol edge = std::exchange(exits[vertex], kInTree);
        chosen.add(sweep->in_graph[edge]);
        vertex = far_end(sweep->edges[edge], vertex);
      }
    }
    chosen.write(tree);
  };
}

}  // namespace rankwise::detail::spanning_trees
