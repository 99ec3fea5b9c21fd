// Is a tree's independence polynomial log-concave? Its coefficient k counts the sets of k vertices
// with no edge between them.
//
//     rankwise search free-trees 26 --plugin examples/log_concave.cpp --where 'not log_concave'

#include <rankwise/tree_fold.hpp>

using namespace rankwise::tree_fold;

// The independent sets of a rooted tree, by size. A lone vertex has the empty set and itself.
template <class Number>
struct IndependentSets {
  Polynomial<Number> without_root = 1;
  Polynomial<Number> with_root = Polynomial<Number>::x();

  Polynomial<Number> all() const { return without_root + with_root; }

  static IndependentSets attach(const IndependentSets& parent, const IndependentSets& child) {
    return {parent.without_root * child.all(), parent.with_root * child.without_root};
  }

  Truth<Number> log_concave() const { return all().is_log_concave(); }

  // Also known as the Merrifield-Simmons index.
  Number independent_sets() const { return all().sum(); }
};
RANKWISE_TREE_STATISTIC(IndependentSets, log_concave);
RANKWISE_TREE_STATISTIC(IndependentSets, independent_sets);
