#pragma once

#include "kernels/base/big.hpp"

namespace rankwise::detail {

// The product of factor(i) for first <= i < end, by halves: a running product takes quadratic time.
template <class Factor>
BigInt balanced_product(std::size_t first, std::size_t end, const Factor& factor) {
  if (end - first < 2) return first == end ? BigInt(1) : BigInt(factor(first));
  const std::size_t middle = first + (end - first) / 2;
  return balanced_product(first, middle, factor) * balanced_product(middle, end, factor);
}

}  // namespace rankwise::detail
