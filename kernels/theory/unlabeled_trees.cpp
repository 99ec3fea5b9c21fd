// A rooted tree is a root and a multiset of rooted trees. So entry m of a series of forests also
// counts trees of m + 1 nodes.

#include "kernels/theory/subjects.hpp"

namespace rankwise::detail::theory {
namespace {

constexpr Int kMostNodes = 2000;

Series forests(Int nodes, Int largest_tree) {
  return multisets(nodes, [=](Int size, const Series& smaller) {
    return size <= largest_tree ? smaller[size - 1] : BigInt(0);
  });
}

// From the trees of height below h, by their nodes, to those of height at most h.
Series one_level_taller(const Series& trees) {
  Series taller =
      multisets(std::ssize(trees) - 2, [&](Int size, const Series&) { return trees[size]; });
  taller.insert(taller.begin(), 0);
  return taller;
}

Counts rooted_by_height(Int n) {
  Series trees(n + 1);
  return differences(0, n - 1, [&](Int) {
    trees = one_level_taller(trees);
    return trees[n];
  });
}

Counts rooted_by_degree(Int n) {
  const Series all = forests(n - 1, n);
  return multisets_by_size(n - 1, [&](Int size) { return all[size - 1]; });
}

// One centroid, whose branches are all below half; or two, with half each.
BigInt free_by_centroid(Int n) {
  const Series small = forests(n - 1, (n - 1) / 2);
  const BigInt halves = n % 2 == 0 ? small[n / 2 - 1] : BigInt(0);
  return small[n - 1] + halves * (halves + 1) / 2;
}

// Ordered pairs with n nodes in all.
BigInt pairs(const Series& first, const Series& second, Int n) {
  BigInt count = 0;
  for (Int nodes = 1; nodes < n; ++nodes) count += first[nodes] * second[n - nodes];
  return count;
}

// Diameter 2h is a tree of height h, unless just one branch is that tall. Diameter 2h + 1 is an
// unordered pair of trees of height h.
Counts free_by_diameter(Int n) {
  Series at_most(n + 1);
  Series exactly(n + 1);
  return tabulate(0, n - 1, [&](Int diameter) -> BigInt {
    if (diameter % 2 == 1) {
      return (pairs(exactly, exactly, n) + (n % 2 == 0 ? exactly[n / 2] : BigInt(0))) / 2;
    }
    const BigInt lopsided = pairs(exactly, at_most, n);
    const Series taller = one_level_taller(at_most);
    for (Int nodes = 0; nodes <= n; ++nodes) exactly[nodes] = taller[nodes] - at_most[nodes];
    at_most = taller;
    return exactly[n] - lopsided;
  });
}

}  // namespace

Theory rooted_trees(const Arguments& arguments) {
  const Int n = arguments.integer("n");
  const auto count = [n] { return n == 0 ? BigInt(0) : forests(n - 1, n).back(); };
  Theory theory{.method = "Cayley's product", .count = within(n <= kMostNodes, count)};
  if (n > 0) {
    theory.distributions = {{.statistic = "height",
                             .name = "Cayley's product, iterated",
                             .counts = [n] { return rooted_by_height(n); }},
                            {.statistic = "root_degree",
                             .name = "Cayley's product, by factors",
                             .counts = [n] { return rooted_by_degree(n); }}};
  }
  return theory;
}

Theory free_trees(const Arguments& arguments) {
  const Int n = arguments.integer("n");
  return {
      .method = "Cayley's product, at the centroid",
      .count = within(n <= kMostNodes, [n] { return n == 0 ? BigInt(0) : free_by_centroid(n); }),
      .distributions = {{.statistic = "diameter",
                         .name = "Riordan's count from the center",
                         .counts = [n] { return free_by_diameter(n); }}}};
}

}  // namespace rankwise::detail::theory
