// The Gray code of Lucas, Roelants van Baronaigien and Ruskey (Knuth's Algorithm L). It is a
// reflected order of the right depths.
//
// For n = 3: ()()(), ()(()), (()()), ((())), (())().

#include "kernels/families/binary_trees/binary_trees.hpp"
#include "kernels/families/binary_trees/links.hpp"
#include "kernels/families/dyck/reflected.hpp"

namespace rankwise::detail::binary_trees {
namespace {

Symbol falling(Symbol place, Symbol highest) { return highest - place; }

// Nodes are numbered in symmetric order. The last node that can still move in its direction does
// so by one rotation. Every later node is then at the top or the bottom, and out of the way.
template <class Storage>
class RotationSuccessor {
 public:
  explicit RotationSuccessor(const dyck::SweptLevels& start)
      : tree_(links_of_right_depths(start.levels)),
        above_(start.levels.size() + 1),
        sinking_(start.levels.size() + 1) {
    Object latest(start.levels.size() + 1);  // at each right depth, counted from 1
    for (Symbol node = 1; node <= tree_.nodes(); ++node) {
      const Symbol depth = start.levels[node - 1];
      above_.data()[node] = latest[depth];
      latest[depth + 1] = node;
      sinking_.data()[node] = start.backward[node - 1] ? 1 : 0;
    }
  }

  bool next() {
    Symbol top = 0;  // its left subtree holds all the nodes up to `node`
    for (Symbol node = tree_.nodes(); node > 1; --node) {
      if (sinking_[node] != 0) {
        if (const Symbol child = tree_.left[node]; child != 0) {
          rotate_right(node, child, top);
          return true;
        }
        sinking_[node] = 0;
      } else {
        if (const Symbol parent = above_[node]; parent != 0) {
          rotate_left(node, parent, top);
          return true;
        }
        sinking_[node] = 1;
        top = node;
      }
    }
    return false;
  }

  ObjectView object() { return tree_.object(); }

 private:
  void rotate_left(Symbol node, Symbol parent, Symbol top) {
    tree_.right[parent] = tree_.left[node];
    tree_.left[node] = parent;
    const Symbol above = above_[parent];
    above_[node] = above;
    hang(node, above, top);
  }

  void rotate_right(Symbol node, Symbol child, Symbol top) {
    tree_.left[node] = tree_.right[child];
    tree_.right[child] = node;
    above_[node] = child;
    hang(child, above_[child], top);
  }

  void hang(Symbol node, Symbol above, Symbol top) {
    if (above != 0) {
      tree_.right[above] = node;
    } else {
      tree_.left[top] = node;
    }
  }

  LinkedTree<Storage> tree_;
  ArrayIn<Storage, Symbol> above_;  // the nearest node in whose right subtree it lies, or 0
  ArrayIn<Storage, Symbol> sinking_;
};

}  // namespace

Order rotation_order(Symbol n) {
  const auto start = std::bind_front(dyck::reflected_unrank, falling, n);
  return {.name = "rotation",
          .definition =
              "Each step is one rotation (Knuth's Algorithm L). From ()()..., the last node in "
              "symmetric order that can move rises to the top, and sinks back the next time.",
          .rank = [](ObjectView word) { return dyck::reflected_rank(falling, right_depths(word)); },
          .unrank =
              [start](const BigInt& rank) {
                return word_of(links_of_right_depths(start(rank).levels));
              },
          .steps = stepping([start]<class Storage>(Storage, const BigInt& rank) {
            return RotationSuccessor<Storage>(start(rank));
          }),
          .tiles = dyck::level_tiles(n, dyck::reflected_tiles(falling, n),
                                     to_levels<&Recodes::from_right_depths>)};
}

}  // namespace rankwise::detail::binary_trees
