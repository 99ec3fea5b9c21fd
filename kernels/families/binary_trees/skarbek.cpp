// Skarbek's order (Knuth's Algorithm B), which lists the duals of the forests in `lex` order.
//
// For n = 3: ((())), ()(()), (()()), (())(), ()()().

#include "kernels/families/binary_trees/binary_trees.hpp"
#include "kernels/families/binary_trees/links.hpp"
#include "kernels/families/dyck/dyck.hpp"

namespace rankwise::detail::binary_trees {
namespace {

// Reflects the forest, exchanges left and right links, and reflects again. It is its own inverse.
Object dual(ObjectView word) {
  Object reflected(word.rbegin(), word.rend());
  for (Symbol& symbol : reflected) symbol = 1 - symbol;
  return word_of_levels(right_depths(reflected));
}

// Nodes are numbered in preorder. The first node with a left subtree gives up the end of that
// subtree's right spine, which becomes its right child. The nodes before it become a left chain.
template <class Storage>
class SkarbekSuccessor {
 public:
  explicit SkarbekSuccessor(ObjectView word) : tree_(preorder_links(word)) {}

  bool next() {
    for (Symbol node = 1; node < tree_.nodes(); ++node) {
      if (const Symbol child = tree_.left[node]; child != 0) {
        promote_last(node, child);
        return true;
      }
      tree_.left[node] = node + 1;
      tree_.right[node] = 0;
    }
    return false;
  }

  ObjectView object() { return tree_.object(); }

 private:
  void promote_last(Symbol node, Symbol child) {
    Symbol before = 0;
    for (Symbol after = tree_.right[child]; after != 0; after = tree_.right[child]) {
      before = std::exchange(child, after);
    }
    if (before != 0) {
      tree_.right[before] = 0;
    } else {
      tree_.left[node] = 0;
    }
    tree_.right[child] = tree_.right[node];
    tree_.right[node] = child;
  }

  LinkedTree<Storage> tree_;
};

}  // namespace

Order skarbek_order(Symbol n) {
  const Order lex = dyck::lex_order(n);
  const auto unrank = [unrank = lex.unrank](const BigInt& rank) { return dual(unrank(rank)); };
  return {.name = "skarbek",
          .definition =
              "The duals of the trees in lex order (Knuth's Algorithm B). The dual mirrors the "
              "word, then the binary tree, then the word again.",
          .rank = [rank = lex.rank](ObjectView word) { return rank(dual(word)); },
          .unrank = unrank,
          .steps = stepping([unrank]<class Storage>(Storage, const BigInt& start) {
            return SkarbekSuccessor<Storage>(unrank(start));
          }),
          .tiles = dyck::level_tiles(n, lex.tiles, to_levels<&Recodes::from_dual>)};
}

}  // namespace rankwise::detail::binary_trees
