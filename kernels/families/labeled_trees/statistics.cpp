#include <algorithm>
#include <limits>

#include "kernels/families/labeled_trees/labeled_trees.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::labeled_trees {

// The star and the path attain every bound.
std::vector<Statistic> statistics(Symbol n) {
  const Kernels kernel = kernels();
  const auto to_parents = std::bind_front(parents_of_code, n);
  const auto if_rebuilt = [n](TileKernel rebuilding) {
    return n <= kLargestRebuilt ? TileFunction(rebuilding) : nullptr;
  };
  const std::int64_t edges = std::max(n - 1, 0);
  const Bounds two_to_edges{std::min<std::int64_t>(edges, 2), edges};
  const auto path_wiener = static_cast<std::int64_t>(
      at_most(binomial(n + 1, 3), std::numeric_limits<std::int64_t>::max()));
  // A bit for each vertex, in at least two bytes: vectors neither shift nor multiply single ones.
  const std::int64_t all_vertices = (std::int64_t{1} << std::clamp(n, 16, kLargestRebuilt)) - 1;

  const std::vector<Statistic> all = {
      {.name = "leaves",
       .definition = "The vertices of degree 1.",
       .bounds = n == 2 ? Bounds{2, 2} : two_to_edges,
       .of_object = trees::on_objects(trees::unrooted::leaves, to_parents),
       .of_tile = kernel.leaves,
       .largest_working_value = n},
      {.name = "max_degree",
       .definition = "The most neighbours of a vertex.",
       .bounds = two_to_edges,
       .of_object = trees::on_objects(trees::unrooted::max_degree, to_parents),
       .of_tile = kernel.max_degree,
       .largest_working_value = n},
      {.name = "diameter",
       .definition = "The most edges on a path.",
       .bounds = two_to_edges,
       .of_object = trees::on_objects(trees::unrooted::diameter, to_parents),
       .of_tile = if_rebuilt(kernel.diameter),
       .largest_working_value = all_vertices,
       .cost = 8},
      {.name = "wiener",
       .definition = "The sum of the distances between all pairs of vertices.",
       .bounds = {edges * edges, path_wiener},
       .of_object = trees::on_objects(trees::unrooted::wiener, to_parents),
       .of_tile = if_rebuilt(kernel.wiener),
       .largest_working_value = all_vertices,
       .cost = 8},
      {.name = "independence",
       .definition = "The most vertices of which no two are adjacent.",
       .bounds = {(n + 1) / 2, std::max<std::int64_t>(edges, 1)},
       .of_object = trees::on_objects(trees::unrooted::independence, to_parents),
       .of_tile = if_rebuilt(kernel.independence),
       .largest_working_value = all_vertices,
       .cost = 4},
  };
  // The kernels assume that the code is not empty.
  return n >= 3 ? all : without_kernels(all);
}

}  // namespace rankwise::detail::labeled_trees
