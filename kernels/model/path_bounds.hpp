#pragma once

// Bounds on prefixes for a statistic that can be followed down a tree one symbol at a time.

#include <algorithm>
#include <string_view>
#include <utility>
#include <vector>

#include "kernels/base/assertion.hpp"
#include "kernels/model/statistic.hpp"

namespace rankwise::detail {

using BoundsMaker = std::function<BoundsFunction()>;

// Keeps a state for each depth. step(state, path) turns a copy of the parent's state into the
// node's, and bound(state, path) gives the node's Bounds.
template <class State, class Step, class Bound>
BoundsMaker along_path(State root, Step step, Bound bound) {
  return each_thread([states = std::vector<State>{std::move(root)}, step = std::move(step),
                      bound = std::move(bound)](const Prefix& prefix) mutable -> Bounds {
    const std::size_t depth = prefix.path.size();
    if (depth > 0) {
      if (depth >= states.size()) states.resize(2 * depth);
      states[depth] = states[depth - 1];
      step(states[depth], prefix.path);
    }
    return bound(states[depth], prefix.path);
  });
}

inline void bound_on_prefixes(std::vector<Statistic>& statistics, std::string_view name,
                              BoundsMaker maker) {
  const auto named = std::ranges::find(statistics, name, &Statistic::name);
  RANKWISE_ASSERT(named != statistics.end());
  named->on_prefixes = std::move(maker);
}

}  // namespace rankwise::detail
