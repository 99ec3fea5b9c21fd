#include <algorithm>
#include <limits>

#include "kernels/families/labeled_trees/labeled_trees.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::labeled_trees {

// The star and the path attain every bound.
std::vector<Statistic> statistics(Symbol n) {
  const auto of_code = [n](std::int64_t (*of_parents)(ObjectView)) {
    return [n, of_parents](ObjectView code) { return of_parents(parents_of_code(n, code)); };
  };
  const std::int64_t edges = std::max(n - 1, 0);
  const Bounds two_to_edges{std::min<std::int64_t>(edges, 2), edges};
  const auto path_wiener = static_cast<std::int64_t>(
      at_most(binomial(n + 1, 3), std::numeric_limits<std::int64_t>::max()));
  // A bit for each vertex, in at least two bytes: vectors neither shift nor multiply single ones.
  const std::int64_t all_vertices = (std::int64_t{1} << std::clamp(n, 16, kLargestRebuilt)) - 1;

  std::vector<Statistic> plain = {
      {"leaves",
       "The vertices of degree 1.",
       n == 2 ? Bounds{2, 2} : two_to_edges,
       of_code(trees::unrooted::leaves),
       {},
       n},
      {"max_degree",
       "The most neighbours of a vertex.",
       two_to_edges,
       of_code(trees::unrooted::max_degree),
       {},
       n},
      {"diameter",
       "The most edges on a path.",
       two_to_edges,
       of_code(trees::unrooted::diameter),
       {},
       all_vertices,
       8},
      {"wiener",
       "The sum of the distances between all pairs of vertices.",
       {edges * edges, path_wiener},
       of_code(trees::unrooted::wiener),
       {},
       all_vertices,
       8},
      {"independence",
       "The most vertices of which no two are adjacent.",
       {(n + 1) / 2, std::max<std::int64_t>(edges, 1)},
       of_code(trees::unrooted::independence),
       {},
       all_vertices,
       4},
  };
  // The kernels take it that the code is not empty, and only the first two suit any size.
  if (n < 3) return plain;
  return with_kernels(std::move(plain),
                      n <= kLargestRebuilt ? tile_kernels() : tile_kernels().first(2));
}

}  // namespace rankwise::detail::labeled_trees
