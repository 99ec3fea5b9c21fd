#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels/base/bounds.hpp"

namespace rankwise::detail::graphs {

// Bounds the weight of the edges that a sweep has yet to take. No sum of the weights may overflow.
class LaterWeights {
 public:
  explicit LaterWeights(std::span<const std::int64_t> weights) : from_(weights.size() + 1) {
    for (std::size_t i = weights.size(); i-- > 0;) {
      const std::int64_t weight = weights[i];
      const Later& later = from_[i + 1];
      const Bounds own{weight, weight};
      from_[i] = {.each = i + 1 == weights.size() ? own : later.each.hull(own),
                  .all = {later.all.least + std::min<std::int64_t>(weight, 0),
                          later.all.most + std::max<std::int64_t>(weight, 0)}};
    }
  }

  // Of so many edges, from the one at this index on.
  Bounds of(std::size_t first, std::int64_t edges) const {
    const Later& later = from_[std::min(first, from_.size() - 1)];
    const auto times = [&](std::int64_t weight) {
      std::int64_t product = 0;
      if (__builtin_mul_overflow(weight, edges, &product)) {
        return weight < 0 ? later.all.least : later.all.most;
      }
      return std::clamp(product, later.all.least, later.all.most);
    };
    return {times(later.each.least), times(later.each.most)};
  }

 private:
  struct Later {
    Bounds each;
    Bounds all;  // of any subset
  };

  std::vector<Later> from_;
};

}  // namespace rankwise::detail::graphs
