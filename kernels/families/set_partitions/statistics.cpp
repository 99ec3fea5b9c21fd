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
  const Symbol n = size.n;
  const Symbol least = std::min(n, 1);
  return {
      {"blocks", "The number of blocks.", {size.fewest_blocks(), size.most_blocks()}, block_count},
      {"largest_block",
       "The size of the largest block.",
       {least, std::clamp(n - size.fewest_blocks() + 1, least, n)},
       largest_block,
       {},
       n,
       3},
      {"singletons",
       "The number of blocks of one element.",
       {0, size.most_blocks()},
       singletons,
       {},
       n,
       3},
  };
}

}  // namespace rankwise::detail::set_partitions
