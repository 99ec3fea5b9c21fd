// The number of a tree's matchings, which are the sets of edges that share no vertex.
//
//     rankwise search free-trees 16 --plugin starter.cpp --max starter
//     rankwise verify free-trees 16 --plugin starter.cpp

#include <rankwise/tree_fold.hpp>

using namespace rankwise::tree_fold;

// Of a rooted tree, at first a lone vertex.
template <class Number>
struct State {
  Number all = 1;
  Number without_root = 1;

  static State attach(const State& parent, const State& child) {
    return {parent.all * child.all + parent.without_root * child.without_root,
            parent.without_root * child.all};
  }
  Number starter() const { return all; }
};
RANKWISE_TREE_STATISTIC(State, starter);
