#include <algorithm>

#include "kernels/base/error.hpp"
#include "kernels/families/labeled_trees/labeled_trees.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::labeled_trees {
namespace {

// Removes the smallest leaf until the root alone is left; parent_of(leaf, step) names its parent.
// One scan finds them all, since a new leaf behind the scan must be the smallest.
template <class ParentOf>
void prune(Object children, ParentOf parent_of) {
  const auto root = static_cast<Symbol>(children.size()) - 1;
  Symbol step = 0;
  for (Symbol scan = 0; scan < root; ++scan) {
    for (Symbol leaf = scan; leaf <= scan && children[leaf] == 0;) {
      leaf = parent_of(leaf, step++);
      --children[leaf];
    }
  }
}

}  // namespace

Object parents_of_code(Symbol n, ObjectView code) {
  Object children(n);
  for (const Symbol vertex : code) ++children[vertex - 1];
  Object parents(n, trees::kNoParent);
  prune(std::move(children), [&](Symbol leaf, Symbol step) {
    return parents[leaf] = (step < std::ssize(code) ? code[step] : n) - 1;
  });
  return parents;
}

Object code_of_parents(Symbol n, ObjectView parents) {
  if (std::ssize(parents) != n) refuse("it has {} vertices, but must have {}", parents.size(), n);
  if (const auto roots = std::ranges::count(parents, trees::kNoParent); roots != 1) {
    refuse("it has {} components, but a tree has one", roots);
  }
  const Object hung = trees::rerooted(parents, n - 1);
  Object children(n);
  for (Symbol vertex = 0; vertex + 1 < n; ++vertex) ++children[hung[vertex]];
  Object code(n - 1);
  prune(std::move(children), [&](Symbol leaf, Symbol step) {
    code[step] = hung[leaf] + 1;
    return hung[leaf];
  });
  code.resize(code_length(n));
  return code;
}

}  // namespace rankwise::detail::labeled_trees
