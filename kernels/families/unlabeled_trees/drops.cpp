#include "kernels/families/unlabeled_trees/unlabeled_trees.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::unlabeled {

Object parents_of_drops(ObjectView drops) {
  Object parents(drops.size() + 1, trees::kNoParent);
  for (Symbol node = 0; node < std::ssize(drops); ++node) {
    Symbol parent = node;
    for (Symbol drop = drops[node]; drop > 0; --drop) parent = parents[parent];
    parents[node + 1] = parent;
  }
  return parents;
}

Coding drop_coding(Kind kind, Symbol n) {
  const Symbol edges = std::max(n - 1, 0);
  return {.length = static_cast<std::size_t>(edges),
          .largest = edges,
          .encode =
              [edges](ObjectView levels, Object& drops) {
                drops.resize(edges);
                for (Symbol i = 0; i < edges; ++i) drops[i] = levels[i] + 1 - levels[i + 1];
              },
          .decode = [kind](ObjectView drops,
                           Object& levels) { levels = canonical(kind, parents_of_drops(drops)); }};
}

}  // namespace rankwise::detail::unlabeled
