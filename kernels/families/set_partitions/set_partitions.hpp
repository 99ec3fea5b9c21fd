#pragma once

// The parts of the family of set partitions (OEIS A000110, and A008277 by blocks). An object gives
// each element's block, and blocks are numbered from 1 as they first appear.

#include <optional>
#include <vector>

#include "kernels/model/family.hpp"

namespace rankwise::detail::set_partitions {

struct Size {
  Symbol n;
  std::optional<Symbol> blocks;

  Symbol fewest_blocks() const { return blocks.value_or(std::min(n, 1)); }
  Symbol most_blocks() const { return blocks.value_or(n); }
};

BigInt count(Size size);
Order lex_order(Size size, const Coding& coding);
// For any number of blocks, and for k of them.
void add_gray_order(Family& family, Symbol n);
void add_recurrence_order(Family& family, Symbol n, Symbol k);
std::vector<Form> forms();
std::vector<Statistic> statistics(Size size);
struct Kernels {
  TileKernel blocks;
  TileKernel largest_block;
  TileKernel singletons;
};
extern Dispatched<Kernels()> kernels;
// For any number of blocks.
Sampler sampler(Symbol n);

inline Symbol block_count(ObjectView partition) {
  return partition.empty() ? 0 : std::ranges::max(partition);
}

// The size of each block at its number, then `spare` zeros.
inline Object block_sizes(ObjectView partition, std::size_t spare = 0) {
  Object sizes(block_count(partition) + 1 + spare);
  for (const Symbol block : partition) ++sizes[block];
  return sizes;
}

// A machine that only counts, on which the sizes of blocks merge well.
void add_block_machine(Size size, Family& family);
// Adds the default order's tree of prefixes, the machines, and the statistics' folds.
Family with_prefixes(Size size, Family family);

}  // namespace rankwise::detail::set_partitions
