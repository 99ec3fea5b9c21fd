// A Gray code that moves one subtree and keeps preorder (Knuth's Algorithm M). It is a reflected
// order of the levels.
//
// For n = 3: ((())), (())(), (()()), ()()(), ()(()).

#include "kernels/families/binary_trees/binary_trees.hpp"
#include "kernels/families/binary_trees/links.hpp"
#include "kernels/families/dyck/reflected.hpp"
#include "kernels/families/dyck/words.hpp"

namespace rankwise::detail::binary_trees {
namespace {

// A sweep starts and ends with the node as a child of the one before it, left and then right, so
// that it goes wherever that one goes.
Symbol highest_then_rising(Symbol place, Symbol highest) {
  return place == 0 ? highest : place - 1;
}

// Nodes are numbered in preorder, and families are those of the forest: the first child of node k
// is k + 1, and the roots are the children of 0. A node moves with all its later siblings.
template <class Storage>
class PruneGraftSuccessor {
 public:
  explicit PruneGraftSuccessor(const dyck::SweptLevels& start)
      : tree_(preorder_links(word_of_levels(start.levels))),
        parent_(start.levels.size() + 1),
        previous_(start.levels.size() + 1),
        climbing_(start.levels.size() + 1) {
    Object latest(start.levels.size() + 1);  // at each level, counted from 1
    Symbol* const previous = previous_.data();
    for (Symbol node = 1; node <= tree_.nodes(); ++node) {
      const Symbol level = start.levels[node - 1];
      const Symbol parent = parent_.data()[node] = latest[level];
      previous[node] = previous[parent + 1];
      previous[parent + 1] = latest[level + 1] = node;
      climbing_.data()[node] = start.backward[node - 1] ? 1 : 0;
    }
  }

  bool next() {
    for (Symbol node = tree_.nodes(); node > 1; --node) {
      if (climbing_[node] != 0) {
        if (const Symbol parent = parent_[node]; parent != node - 1) {
          climb(node, parent);
          return true;
        }
        climbing_[node] = 0;
      } else {
        if (const Symbol previous = previous_[node]; previous != node - 1) {
          descend(node, previous);
          return true;
        }
        climbing_[node] = 1;
      }
    }
    return false;
  }

  ObjectView object() { return tree_.object(); }

 private:
  // Joins the children of the sibling before it. A first child joins the roots instead.
  void descend(Symbol node, Symbol previous) {
    Symbol last = previous;
    Symbol parent = 0;
    if (previous >= node) {
      tree_.left[node - 1] = 0;
    } else {
      const Symbol first = parent_[node] + 1;
      last = previous_[first];
      previous_[first] = parent = previous;
      tree_.right[previous] = 0;
    }
    const Symbol before = previous_[parent + 1];
    previous_[parent + 1] = last;
    previous_[node] = before;
    tree_.right[before] = node;
    adopt(node, parent);
  }

  // Follows its parent as a sibling. A root becomes the child of the node before it instead.
  void climb(Symbol node, Symbol parent) {
    const Symbol before = previous_[node];
    const Symbol last = previous_[parent + 1];
    previous_[parent + 1] = before;
    tree_.right[before] = 0;
    if (parent == 0) {
      tree_.left[node - 1] = node;
      previous_[node] = last;
      adopt(node, node - 1);
    } else {
      const Symbol grandparent = parent_[parent];
      tree_.right[parent] = node;
      previous_[node] = parent;
      previous_[grandparent + 1] = last;
      adopt(node, grandparent);
    }
  }

  void adopt(Symbol node, Symbol parent) {
    for (; node != 0; node = tree_.right[node]) parent_[node] = parent;
  }

  LinkedTree<Storage> tree_;
  ArrayIn<Storage, Symbol> parent_;
  ArrayIn<Storage, Symbol> previous_;  // the sibling before it; for a first child, the last one
  ArrayIn<Storage, Symbol> climbing_;
};

}  // namespace

Order prune_graft_order(Symbol n) {
  const auto start = std::bind_front(dyck::reflected_unrank, highest_then_rising, n);
  return {.name = "prune-graft",
          .definition =
              "Each step clears one link and sets another, keeping preorder (Knuth's Algorithm "
              "M). From (((...))), the last level that can move sweeps a + 1, 0, 1, ..., a, where "
              "a is the level before it, and back the next time.",
          .rank =
              [](ObjectView word) {
                Object levels;
                dyck::to_levels(word, levels);
                return dyck::reflected_rank(highest_then_rising, levels);
              },
          .unrank = [start](const BigInt& rank) { return word_of_levels(start(rank).levels); },
          .steps = stepping([start]<class Storage>(Storage, const BigInt& rank) {
            return PruneGraftSuccessor<Storage>(start(rank));
          }),
          .tiles = dyck::level_tiles(n, dyck::reflected_tiles(highest_then_rising, n))};
}

}  // namespace rankwise::detail::binary_trees
