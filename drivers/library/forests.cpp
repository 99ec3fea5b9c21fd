#include <rankwise/families.hpp>
#include <rankwise/forests.hpp>

namespace rankwise::forests {
namespace {

void require_forest(ObjectView forest) {
  if (!rankwise::dyck(std::ssize(forest) / 2).contains(forest)) {
    throw Error("a forest must be balanced parentheses, as 1 for ( and 0 for )");
  }
}

}  // namespace

Object conjugate(ObjectView forest) {
  require_forest(forest);
  Object mirrored(forest.rbegin(), forest.rend());
  for (auto& symbol : mirrored) symbol = 1 - symbol;
  return mirrored;
}

// (A)B becomes (B')A', and the word with a last 0 is its binary tree in preorder, 0 for no node.
// Mirroring the tree turns preorder into reversed postorder.
Object transpose(ObjectView forest) {
  require_forest(forest);
  Object postorder;
  std::vector<bool> in_right_subtree;
  for (std::size_t at = 0; at <= forest.size(); ++at) {
    if (at < forest.size() && forest[at] == 1) {
      in_right_subtree.push_back(false);
      continue;
    }
    postorder.push_back(0);
    for (; !in_right_subtree.empty() && in_right_subtree.back(); in_right_subtree.pop_back()) {
      postorder.push_back(1);
    }
    if (!in_right_subtree.empty()) in_right_subtree.back() = true;
  }
  return {postorder.rbegin(), postorder.rend() - 1};
}

Object dual(ObjectView forest) { return conjugate(transpose(conjugate(forest))); }

}  // namespace rankwise::forests
