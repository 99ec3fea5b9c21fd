// The matching polynomial of a tree. Its coefficient k counts the sets of k edges that share no
// vertex.
//
//     rankwise stats free-trees 24 --plugin examples/matchings.cpp --by matching_number

#include <rankwise/tree_fold.hpp>

using namespace rankwise::tree_fold;

RANKWISE_OPTION(edges, 2);

// The matchings of a rooted tree, by size. A lone vertex has only the empty one.
template <class Number>
struct Matchings {
  Polynomial<Number> all = 1;
  Polynomial<Number> root_unmatched = 1;

  // The new edge is left out, or else it matches the two roots.
  static Matchings attach(const Matchings& parent, const Matchings& child) {
    const auto x = Polynomial<Number>::x();
    return {parent.all * child.all + x * parent.root_unmatched * child.root_unmatched,
            parent.root_unmatched * child.all};
  }

  Number matching_number() const { return all.degree(); }
  // Also known as the Hosoya index.
  Number matchings() const { return all.sum(); }
  // With `--option edges=3`, those of three edges.
  Number matchings_of_size(Parameters given) const { return all[static_cast<int>(given["edges"])]; }
};
RANKWISE_TREE_STATISTIC(Matchings, matching_number,
                        [](Parameters given) { return Bounds{0, given["n"] / 2}; });
RANKWISE_TREE_STATISTIC(Matchings, matchings);
RANKWISE_TREE_STATISTIC(Matchings, matchings_of_size);
