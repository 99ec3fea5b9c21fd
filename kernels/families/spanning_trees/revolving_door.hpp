#pragma once

#include <cstdint>
#include <memory>

#include "kernels/model/order.hpp"
#include "kernels/structures/graphs/graph.hpp"

namespace rankwise::detail::spanning_trees {

// Some tens of milliseconds of work. Result files depend on this number.
inline constexpr std::uint64_t kTreesPerShard = std::uint64_t{1} << 22;

Order revolving_door_order(std::shared_ptr<const graphs::Graph> graph,
                           std::uint64_t trees_per_shard = kTreesPerShard);
Order smith_order(std::shared_ptr<const graphs::Graph> graph,
                  std::uint64_t trees_per_shard = kTreesPerShard);

}  // namespace rankwise::detail::spanning_trees
