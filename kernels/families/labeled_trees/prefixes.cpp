#include "kernels/families/labeled_trees/labeled_trees.hpp"
#include "kernels/methods/appending/rule_folds.hpp"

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

Bounds later_leaves(Symbol n, std::int64_t inner, Symbol remaining) {
  return {n - inner - remaining, n - inner};
}

Bounds largest_degree(const Object& times, Symbol remaining) {
  const std::int64_t degree = (times.empty() ? 0 : std::ranges::max(times)) + 1;
  return {degree, degree + remaining};
}

// Here the symbol j is the vertex that has so far occurred j-th most often, so that no fold need
// know which vertex that is.
void add_unnamed_machine(Family& family, const AnyVertices& rule) {
  family.machines.push_back(counting_machine(rule));
  const auto meet = [](Symbol& inner, Symbol, Symbol place) {
    if (place > inner) ++inner;
    return 0;
  };
  give_fold(family, "leaves",
            merging_fold(rule, Symbol{0}, meet, std::bind_front(later_leaves, rule.n)));
  const auto tally = [](Object& times, Symbol, Symbol place) {
    if (place > std::ssize(times)) {
      times.push_back(1);
    } else {
      ++*std::ranges::find(times, times[place - 1]);
    }
    return 0;
  };
  give_fold(family, "max_degree", merging_fold(rule, Object(), tally, &largest_degree));
}

void give_vertex_folds(Family& family, const AnyVertices& rule) {
  const auto meet = [](Object& inner, Symbol, Symbol vertex) {
    const auto place = std::ranges::lower_bound(inner, vertex);
    if (place == inner.end() || *place != vertex) inner.insert(place, vertex);
    return 0;
  };
  const auto leaves = [n = rule.n](const Object& inner, Symbol remaining) {
    return later_leaves(n, std::ssize(inner), remaining);
  };
  give_fold(family, "leaves", merging_fold(rule, Object(), meet, leaves));
  // Each vertex's edge holds a number for every vertex before it.
  if (!lists_fit(rule.n, rule.n)) return;
  const auto tally = [](Object& times, Symbol, Symbol vertex) {
    times.resize(std::max<std::size_t>(times.size(), vertex));
    ++times[vertex - 1];
    return 0;
  };
  give_fold(family, "max_degree", merging_fold(rule, Object(), tally, &largest_degree));
}

}  // namespace

Family with_prefixes(Symbol n, Family family) {
  const AnyVertices rule{n};
  if (code_length(n) > 0) add_unnamed_machine(family, rule);
  append_by(family, rule);
  if (n == 0) remove_all_paths(family);
  if (code_length(n) == 0) return family;
  give_vertex_folds(family, rule);
  drop_machines_if_wide(family, n);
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
