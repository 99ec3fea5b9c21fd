#include <bit>
#include <numeric>

#include "kernels/families/binary_trees/binary_trees.hpp"
#include "kernels/families/binary_trees/links.hpp"

namespace rankwise::detail::binary_trees {
namespace {

Object depths_of(ObjectView word) {
  Object depths = parents_of(preorder_links(word));
  for (Symbol& entry : depths) entry = entry < 0 ? 0 : depths[entry] + 1;
  return depths;
}

std::int64_t height(ObjectView word) {
  return word.empty() ? 0 : std::ranges::max(depths_of(word)) + 1;
}

std::int64_t leaves(ObjectView word) {
  const Links links = preorder_links(word);
  std::int64_t leaves = 0;
  for (Symbol node = 1; node <= links.nodes(); ++node) {
    leaves += links.left[node] == 0 && links.right[node] == 0 ? 1 : 0;
  }
  return leaves;
}

std::int64_t path_length(ObjectView word) {
  const Object depths = depths_of(word);
  return std::accumulate(depths.begin(), depths.end(), std::int64_t{0});
}

std::int64_t strahler(ObjectView word) {
  const Links links = preorder_links(word);
  Object number(links.left.size());
  for (Symbol node = links.nodes(); node > 0; --node) {
    number[node] = confluence(number[links.left[node]], number[links.right[node]]);
  }
  return number[links.left[0]];
}

}  // namespace

std::vector<Statistic> statistics(Symbol n) {
  const Kernels kernel = kernels();
  // A chain and a complete tree are the two extremes of each.
  const std::int64_t nodes = n;
  const auto least_height = static_cast<std::int64_t>(std::bit_width(std::uint64_t(n)));
  const auto full_levels = static_cast<std::int64_t>(std::bit_width(std::uint64_t(n) + 1)) - 1;
  const std::int64_t least_path = (nodes + 1) * full_levels - (std::int64_t{2} << full_levels) + 2;
  const std::int64_t one = std::min(n, 1);
  std::vector<Statistic> all = {
      {.name = "height",
       .definition = "The number of nodes on a longest path from the root.",
       .bounds = {least_height, n},
       .of_object = height,
       .of_tile = kernel.height,
       .cost = 4},
      {.name = "leaves",
       .definition = "The number of nodes with no child.",
       .bounds = {one, (n + 1) / 2},
       .of_object = leaves,
       .of_tile = kernel.leaves},
      {.name = "path_length",
       .definition = "The sum of the nodes' depths, where the root has depth 0.",
       .bounds = {least_path, nodes * (nodes - 1) / 2},
       .of_object = path_length,
       .of_tile = kernel.path_length,
       .cost = 4},
      {.name = "strahler",
       .definition =
           "0 for the empty tree; else the larger of the two subtrees' numbers, plus 1 if they are "
           "equal (FindStat St000396).",
       .bounds = {one, full_levels},
       .of_object = strahler,
       .of_tile = kernel.strahler,
       .cost = 10},
  };
  for (Statistic& statistic : all) statistic.largest_working_value = n;
  // The kernels assume a root.
  return n > 0 ? all : without_kernels(all);
}

}  // namespace rankwise::detail::binary_trees
