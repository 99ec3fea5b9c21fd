// Nijenhuis and Wilf's RANEQU: draw the blocks' sizes one by one, then deal the elements out.

#include <utility>

#include "kernels/base/lazy.hpp"
#include "kernels/families/set_partitions/set_partitions.hpp"

namespace rankwise::detail::set_partitions {
namespace {

constexpr std::int64_t kLargestSampled = 10'000;

// By Aitken's triangle, kept as one diagonal.
std::vector<BigInt> bell_numbers(Symbol n) {
  require_size(n, kLargestSampled, "sampling set partitions");
  std::vector<BigInt> bell = {1};
  std::vector<BigInt> diagonal;
  while (std::ssize(bell) <= n) {
    diagonal.push_back(bell.back());
    for (std::size_t i = diagonal.size() - 1; i > 0; --i) diagonal[i - 1] += diagonal[i];
    bell.push_back(diagonal.front());
  }
  return bell;
}

// Of the partitions of `left` elements, C(left - 1, size - 1) B(left - size) put a given one in a
// block of that size.
Symbol block_size(const std::vector<BigInt>& bell, Symbol left, Random& random) {
  BigInt choice = random.big_below(bell[left]);
  BigInt companions = 1;
  for (Symbol size = 1;; ++size) {
    choice -= companions * bell[left - size];
    if (choice < 0) return size;
    scale_exactly(companions, left - size, size);
  }
}

}  // namespace

Sampler sampler(Symbol n) {
  const Lazy<std::vector<BigInt>> table([n] { return bell_numbers(n); });
  return [n, table](Random& random, Object& partition) {
    const std::vector<BigInt>& bell = *table;
    partition.clear();
    Object number_of_block;
    for (Symbol left = n; left > 0; left = n - static_cast<Symbol>(partition.size())) {
      partition.insert(partition.end(), block_size(bell, left, random),
                       static_cast<Symbol>(number_of_block.size()));
      number_of_block.push_back(0);
    }
    random.shuffle(partition);
    Symbol numbered = 0;
    for (Symbol& block : partition) {
      if (number_of_block[block] == 0) number_of_block[block] = ++numbered;
      block = number_of_block[block];
    }
  };
}

}  // namespace rankwise::detail::set_partitions
