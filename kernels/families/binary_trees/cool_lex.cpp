// The cool-lex order of Dyck words, carried out on links (Ruskey and Williams).

#include "kernels/families/binary_trees/binary_trees.hpp"
#include "kernels/families/binary_trees/links.hpp"
#include "kernels/families/dyck/dyck.hpp"

namespace rankwise::detail::binary_trees {
namespace {

// `fork_` is the lowest node on the root's left chain that has a right child, and that child is
// the word's first `(` after a `)`. `above_` is the fork's parent.
template <class Storage>
class CoolLexSuccessor {
 public:
  explicit CoolLexSuccessor(const Links& links) : tree_(links) {
    for (Symbol parent = 0; links.left[parent] != 0; parent = links.left[parent]) {
      if (links.right[links.left[parent]] == 0) continue;
      above_ = parent;
      fork_ = links.left[parent];
    }
  }

  bool next() {
    const Symbol child = tree_.right[fork_];
    if (child == 0) return false;
    const Symbol inner = tree_.left[child];
    if (inner == 0 && above_ != 0) {
      raise_fork(child);
      return true;
    }
    // A left rotation lengthens the chain.
    tree_.left[above_] = child;
    tree_.left[child] = fork_;
    tree_.right[fork_] = inner;
    (inner != 0 ? above_ : fork_) = child;
    return true;
  }

  ObjectView object() { return tree_.object(); }

 private:
  // The fork leaves the chain to become the root, and its child moves up to its parent.
  void raise_fork(Symbol child) {
    tree_.left[child] = tree_.right[child];
    tree_.right[child] = tree_.right[above_];
    tree_.right[above_] = child;
    tree_.left[above_] = tree_.left[fork_];
    tree_.left[fork_] = 0;
    tree_.right[fork_] = tree_.left[0];
    tree_.left[0] = fork_;
    above_ = 0;
  }

  LinkedTree<Storage> tree_;
  Symbol fork_ = 0;
  Symbol above_ = 0;
};

}  // namespace

Order cool_lex_order(Symbol n) {
  Order order = dyck::cool_lex_order(n);
  order.steps = stepping([unrank = order.unrank]<class Storage>(Storage, const BigInt& start) {
    return CoolLexSuccessor<Storage>(preorder_links(unrank(start)));
  });
  return order;
}

}  // namespace rankwise::detail::binary_trees
