#include "kernels/families/labeled_trees/labeled_trees.hpp"
#include "kernels/methods/appending/appending_tree.hpp"

namespace rankwise::detail::labeled_trees {
namespace {

struct AnyVertices {
  using State = Symbol;  // the numbers still to come

  Symbol n;

  State start() const { return code_length(n); }
  static void append(State& remaining, Symbol) { --remaining; }
  Children children(State remaining) const {
    return remaining == 0 ? Children{} : children_between(1, n);
  }
};

// A vertex's degree is one more than the times that it occurs in the code.
struct Occurring {
  std::int64_t vertices = 0;
  std::int64_t most_often = 0;
};

// bound(inner, degree) is given bounds on the number of inner vertices and on the largest degree.
template <class Bound>
BoundsMaker bounds_by_degrees(Symbol n, Bound bound) {
  return along_path(
      Occurring{},
      [times = PathTally()](Occurring& so_far, ObjectView code) mutable {
        const std::int64_t count = times.put(code.size() - 1, code.back());
        so_far = {so_far.vertices + one_if(count == 1), std::max(so_far.most_often, count)};
      },
      [=](const Occurring& so_far, ObjectView code) {
        const std::int64_t remaining = code_length(n) - std::ssize(code);
        return bound(Bounds{so_far.vertices, so_far.vertices + remaining},
                     Bounds{so_far.most_often + 1, so_far.most_often + 1 + remaining});
      });
}

}  // namespace

Family with_prefixes(Symbol n, Family family) {
  append_by(family.orders.front(), AnyVertices{n});
  if (code_length(n) == 0) return family;
  std::vector<Statistic>& all = family.statistics;
  bound_on_prefixes(all, "leaves", bounds_by_degrees(n, [n](Bounds inner, Bounds) {
                      return Bounds{n - inner.most, n - inner.least};
                    }));
  bound_on_prefixes(all, "max_degree",
                    bounds_by_degrees(n, [](Bounds, Bounds degree) { return degree; }));
  bound_on_prefixes(all, "diameter", bounds_by_degrees(n, [](Bounds inner, Bounds) {
                      return Bounds{std::min<std::int64_t>(inner.least, 3) + 1, inner.most + 1};
                    }));
  // The leaves are independent, and a tree with i inner vertices has a matching of over i / 2
  // edges.
  bound_on_prefixes(all, "independence", bounds_by_degrees(n, [n](Bounds inner, Bounds) {
                      return Bounds{n - inner.most, n - inner.least / 2 - 1};
                    }));
  // An edge counts once for each pair that it separates: n - 1 at a leaf, and else from 2 (n - 2)
  // to n^2 / 4.
  constexpr Symbol kLargestCubed = 1'000'000;
  if (n > kLargestCubed) return family;
  bound_on_prefixes(all, "wiener",
                    bounds_by_degrees(n, [n = std::int64_t{n}](Bounds inner, Bounds) {
                      const std::int64_t star = (n - 1) * (n - 1);
                      return Bounds{star + (inner.least - 1) * (n - 3),
                                    star + (inner.most - 1) * (n * n / 4 - n + 1)};
                    }));
  return family;
}

}  // namespace rankwise::detail::labeled_trees
