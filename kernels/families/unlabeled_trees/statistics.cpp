#include "kernels/families/unlabeled_trees/unlabeled_trees.hpp"
#include "kernels/structures/trees/tree.hpp"

namespace rankwise::detail::unlabeled {
namespace {

std::function<std::int64_t(ObjectView)> of_levels(std::int64_t (*of_parents)(ObjectView)) {
  return [of_parents](ObjectView levels) { return of_parents(trees::parents_of_levels(levels)); };
}

// The star and the path attain every bound.
std::vector<Statistic> rooted_statistics(std::int64_t edges) {
  const Bounds up_to_edges{std::min<std::int64_t>(edges, 1), edges};
  return {
      {"height", "The most edges from the root to a leaf.", up_to_edges, of_levels(trees::height)},
      {"leaves",
       "The nodes without children.",
       {1, std::max<std::int64_t>(edges, 1)},
       of_levels(trees::leaves)},
      {"root_degree", "The children of the root.", up_to_edges, of_levels(trees::root_degree)},
      {"max_children", "The most children of a node.", up_to_edges, of_levels(trees::max_children)},
      {"path_length",
       "The sum of the levels.",
       {edges, edges * (edges + 1) / 2},
       of_levels(trees::path_length)},
  };
}

// The kernel keeps a bit for each level of a tail. A table's trees have at most 13 nodes, but up to
// kDeepestTail edges a tail may be a whole tree, with n / 2 levels under its centroid.
std::int64_t independence_bits(std::int64_t n) {
  constexpr std::int64_t kFewest = 16;
  return n - 1 > std::int64_t{kDeepestTail} ? kFewest : std::max(kFewest, n / 2 + 1);
}

std::vector<Statistic> free_statistics(std::int64_t edges) {
  const std::int64_t n = edges + 1;
  const Bounds up_to_edges{std::min<std::int64_t>(edges, 2), edges};
  return {
      {"leaves", "The vertices of degree 1.", n == 2 ? Bounds{2, 2} : up_to_edges,
       of_levels(trees::unrooted::leaves)},
      {"max_degree", "The most neighbours of a vertex.", up_to_edges,
       of_levels(trees::unrooted::max_degree)},
      {.name = "diameter",
       .definition = "The most edges on a path.",
       .bounds = up_to_edges,
       .of_object = of_levels(trees::unrooted::diameter),
       .cost = 2},
      {.name = "wiener",
       .definition = "The sum of the distances between all pairs of vertices.",
       .bounds = {edges * edges, edges * n * (n + 1) / 6},
       .of_object = of_levels(trees::unrooted::wiener),
       .largest_working_value = UINT16_MAX,  // for lanes that can multiply
       .cost = 2},
      {.name = "independence",
       .definition = "The most vertices of which no two are adjacent.",
       .bounds = {(n + 1) / 2, std::max<std::int64_t>(edges, 1)},
       .of_object = of_levels(trees::unrooted::independence),
       .largest_working_value = (std::int64_t{1} << independence_bits(n)) - 1,
       .cost = 3},
  };
}

}  // namespace

std::vector<Statistic> statistics(Kind kind, Symbol n) {
  const std::int64_t edges = std::max(n - 1, 0);
  return kind == Kind::rooted ? rooted_statistics(edges) : free_statistics(edges);
}

}  // namespace rankwise::detail::unlabeled
