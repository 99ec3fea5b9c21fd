#include "kernels/families/set_partitions/set_partitions.hpp"

namespace rankwise::detail::set_partitions {
namespace {

std::int64_t largest_block(ObjectView partition) {
  return std::ranges::max(block_sizes(partition));
}

std::int64_t singletons(ObjectView partition) {
  return std::ranges::count(block_sizes(partition), 1);
}

}  // namespace

std::vector<Statistic> statistics(Size size) {
  const Kernels kernel = kernels();
  const Symbol n = size.n;
  const Symbol least = std::min(n, 1);
  return {
      {.name = "blocks",
       .definition = "The number of blocks.",
       .bounds = {size.fewest_blocks(), size.most_blocks()},
       .of_object = block_count,
       .of_tile = kernel.blocks},
      {.name = "largest_block",
       .definition = "The size of the largest block.",
       .bounds = {least, std::clamp(n - size.fewest_blocks() + 1, least, n)},
       .of_object = largest_block,
       .of_tile = kernel.largest_block,
       .largest_working_value = n,
       .cost = 3},
      {.name = "singletons",
       .definition = "The number of blocks of one element.",
       .bounds = {0, size.most_blocks()},
       .of_object = singletons,
       .of_tile = kernel.singletons,
       .largest_working_value = n,
       .cost = 3},
  };
}

}  // namespace rankwise::detail::set_partitions
