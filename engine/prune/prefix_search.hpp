#pragma once

#include <memory>

#include "engine/prune/pruning.hpp"
#include "kernels/model/traversal.hpp"

namespace rankwise::detail {

// A traversal that walks an order's tree depth first, and gives only the objects that no prefix
// rules out. It knows where it is by its path, and works out a position only when asked.
class PrefixSearch : public Traversal {
 public:
  struct Work {
    std::uint64_t nodes = 0;
    // A guess at the objects skipped, 2^d for a subtree d levels deep, where ranks cannot tell.
    double skipped = 0;
  };

  // Whether the latest tile is sure to hold only matches.
  virtual bool all_match() const = 0;
  virtual Work work() const = 0;
};

// With an objective, it also skips what cannot have a Witness::key of `worst_key` or less.
std::unique_ptr<PrefixSearch> search_prefixes(const Program& program, const Order& order,
                                              const Pruning& pruning,
                                              const std::int64_t* worst_key);

}  // namespace rankwise::detail
