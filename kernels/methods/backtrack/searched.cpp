#include "kernels/methods/backtrack/searched.hpp"

#include "kernels/methods/backtrack/search_prefixes.hpp"

namespace rankwise::detail::backtrack {

void Searched::use(const MakeSubtreeTiles& make_tiles) {
  const auto by_shard = [make_tiles](const Lazy<PrefixShards>& list) {
    return tiles_by_shard(make_tiles(), list);
  };
  order.tiles = std::bind_front(by_shard, shards);
  Order whole = *order.in_one_piece;
  whole.tiles = std::bind_front(by_shard, Lazy<PrefixShards>([] { return PrefixShards(); }));
  order.in_one_piece = std::make_shared<const Order>(std::move(whole));
  order.inside_shards = [make_tiles, guide = make_tree, list = shards, depth = length,
                         bits = order.shard_bits] {
    return traverse_tree(make_tiles(), guide(), list, depth, bits);
  };
  order.prefixes = search_prefixes(make_tree, shards, length, order.shard_bits);
}

}  // namespace rankwise::detail::backtrack
