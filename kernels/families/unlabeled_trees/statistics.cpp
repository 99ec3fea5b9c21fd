#include "kernels/families/unlabeled_trees/branch_prefixes.hpp"
#include "kernels/families/unlabeled_trees/unlabeled_trees.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::unlabeled {
namespace {

// The star and the path attain every bound.
std::vector<Statistic> rooted_statistics(std::int64_t edges) {
  const Kernels kernel = kernels();
  const Bounds up_to_edges{std::min<std::int64_t>(edges, 1), edges};
  return {
      {.name = "height",
       .definition = "The most edges from the root to a leaf.",
       .bounds = up_to_edges,
       .of_object = trees::on_objects(trees::height, trees::parents_of_levels),
       .of_tile = kernel.height},
      {.name = "leaves",
       .definition = "The nodes without children.",
       .bounds = {1, std::max<std::int64_t>(edges, 1)},
       .of_object = trees::on_objects(trees::leaves, trees::parents_of_levels),
       .of_tile = kernel.leaves},
      {.name = "root_degree",
       .definition = "The children of the root.",
       .bounds = up_to_edges,
       .of_object = trees::on_objects(trees::root_degree, trees::parents_of_levels),
       .of_tile = kernel.root_degree},
      {.name = "max_children",
       .definition = "The most children of a node.",
       .bounds = up_to_edges,
       .of_object = trees::on_objects(trees::max_children, trees::parents_of_levels),
       .of_tile = kernel.max_children},
      {.name = "path_length",
       .definition = "The sum of the levels.",
       .bounds = {edges, edges * (edges + 1) / 2},
       .of_object = trees::on_objects(trees::path_length, trees::parents_of_levels),
       .of_tile = kernel.path_length},
  };
}

// The kernel keeps a bit for each level of a tail. A table's trees have at most 13 nodes, but up to
// kDeepestTail edges a tail may be a whole tree, with n / 2 levels under its centroid.
std::int64_t independence_bits(std::int64_t n) {
  constexpr std::int64_t kFewest = 16;
  return n - 1 > std::int64_t{kDeepestTail} ? kFewest : std::max(kFewest, n / 2 + 1);
}

std::vector<Statistic> free_statistics(std::int64_t edges) {
  const Kernels kernel = kernels();
  const std::int64_t n = edges + 1;
  const Bounds up_to_edges{std::min<std::int64_t>(edges, 2), edges};
  return {
      {.name = "leaves",
       .definition = "The vertices of degree 1.",
       .bounds = n == 2 ? Bounds{2, 2} : up_to_edges,
       .of_object = trees::on_objects(trees::unrooted::leaves, trees::parents_of_levels),
       .of_tile = kernel.leaves},
      {.name = "max_degree",
       .definition = "The most neighbours of a vertex.",
       .bounds = up_to_edges,
       .of_object = trees::on_objects(trees::unrooted::max_degree, trees::parents_of_levels),
       .of_tile = kernel.max_degree},
      {.name = "diameter",
       .definition = "The most edges on a path.",
       .bounds = up_to_edges,
       .of_object = trees::on_objects(trees::unrooted::diameter, trees::parents_of_levels),
       .of_tile = kernel.diameter,
       .cost = 2},
      {.name = "wiener",
       .definition = "The sum of the distances between all pairs of vertices.",
       .bounds = {edges * edges, edges * n * (n + 1) / 6},
       .of_object = trees::on_objects(trees::unrooted::wiener, trees::parents_of_levels),
       .of_tile = kernel.wiener,
       .largest_working_value = UINT16_MAX,  // for lanes that can multiply
       .cost = 2},
      {.name = "independence",
       .definition = "The most vertices of which no two are adjacent.",
       .bounds = {(n + 1) / 2, std::max<std::int64_t>(edges, 1)},
       .of_object = trees::on_objects(trees::unrooted::independence, trees::parents_of_levels),
       .of_tile = kernel.independence,
       .largest_working_value = (std::int64_t{1} << independence_bits(n)) - 1,
       .cost = 3},
  };
}

}  // namespace

std::vector<Statistic> statistics(Kind kind, Symbol n) {
  const std::int64_t edges = std::max(n - 1, 0);
  std::vector<Statistic> all =
      kind == Kind::rooted ? rooted_statistics(edges) : free_statistics(edges);
  if (n < kSmallestTiled) return without_kernels(all);
  for (Statistic& statistic : all) statistic.on_prefixes = head_bounds(kind, n, statistic.name);
  return all;
}

}  // namespace rankwise::detail::unlabeled
