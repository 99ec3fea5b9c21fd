// Korsh's order (Knuth's Algorithm K): colexicographic by the runs of `)` after each `(` but the
// last.
//
// For n = 3: ((())), ()(()), (()()), ()()(), (())().

#include "kernels/families/binary_trees/binary_trees.hpp"
#include "kernels/families/binary_trees/links.hpp"
#include "kernels/families/dyck/dyck.hpp"

namespace rankwise::detail::binary_trees {
namespace {

// The word of the same rank in `lex` order. It spells those runs from last to first, each as so
// many `(` and one `)`, and adds a `(` wherever none is open.
Object lex_twin(ObjectView word) {
  Object twin;
  Symbol open = 0;
  for (auto symbol = std::find(word.rbegin(), word.rend(), 1); symbol != word.rend(); ++symbol) {
    if (!twin.empty()) {
      twin.push_back(1 - *symbol);
      open += 1 - 2 * *symbol;
    }
    if (open == 0) {
      twin.push_back(1);
      open = 1;
    }
  }
  twin.resize(word.size());
  return twin;
}

Object from_lex_twin(ObjectView twin) {
  if (twin.empty()) return {};
  Object word{1};
  Symbol open = 0;
  for (const Symbol symbol : twin.first(twin.size() - 1)) {
    if (open > 0) word.push_back(1 - symbol);
    open += 2 * symbol - 1;
  }
  std::ranges::reverse(word);
  word.resize(twin.size());
  return word;
}

// Nodes are numbered in preorder. The first run grows if it can. Otherwise the first run that is
// not empty is emptied, and the one after it grows.
template <class Storage>
class KorshSuccessor {
 public:
  explicit KorshSuccessor(ObjectView word) : tree_(preorder_links(word)) {}

  bool next() {
    if (tree_.nodes() < 2) return false;
    const Symbol root_right = tree_.right[1];
    if (root_right == 0) {
      tree_.right[1] = 2;
      tree_.left[1] = 0;
      return true;
    }
    // Nodes 1 to `bottom` are a left chain, and the next one is the right child of `holder`.
    Symbol bottom = 1;
    Symbol holder = 1;
    for (Symbol after = root_right; after != bottom + 1;) {
      if (const Symbol right = tree_.right[++bottom]; right != 0) {
        holder = bottom;
        after = right;
      }
    }
    if (bottom + 1 == tree_.nodes()) return false;
    lengthen_chain(bottom, holder);
    return true;
  }

  ObjectView object() { return tree_.object(); }

 private:
  void lengthen_chain(Symbol bottom, Symbol holder) {
    const Symbol joining = bottom + 1;
    tree_.left[bottom] = joining;
    tree_.right[bottom] = tree_.right[joining];
    tree_.right[joining] = tree_.left[joining];
    tree_.left[joining] = 0;
    if (bottom == holder) return;
    // The right subtrees above the holder slide down the chain.
    while (holder > 1) tree_.right[--bottom] = tree_.right[--holder];
    while (bottom > 1) tree_.right[--bottom] = 0;
  }

  LinkedTree<Storage> tree_;
};

}  // namespace

Order korsh_order(Symbol n) {
  const Order lex = dyck::lex_order(n);
  const auto unrank = [unrank = lex.unrank](const BigInt& rank) {
    return from_lex_twin(unrank(rank));
  };
  return {.name = "korsh",
          .definition =
              "Colexicographic by the number of ) that directly follow each ( but the last "
              "(Knuth's Algorithm K).",
          .rank = [rank = lex.rank](ObjectView word) { return rank(lex_twin(word)); },
          .unrank = unrank,
          .steps = stepping([unrank]<class Storage>(Storage, const BigInt& start) {
            return KorshSuccessor<Storage>(unrank(start));
          }),
          .tiles = dyck::level_tiles(n, lex.tiles, to_levels<&Recodes::from_lex_twin>)};
}

}  // namespace rankwise::detail::binary_trees
