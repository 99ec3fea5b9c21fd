#pragma once

#include <functional>
#include <memory>

#include "kernels/base/lazy.hpp"
#include "kernels/methods/backtrack/prefix_shards.hpp"
#include "kernels/model/prefix_tree.hpp"

namespace rankwise::detail::backtrack {

// A search tree as its order's tree of prefixes. A shard has 2^bits positions.
Prefixes search_prefixes(std::function<std::unique_ptr<SearchTree>()> make_tree,
                         Lazy<PrefixShards> shards, std::size_t length, std::size_t bits);

}  // namespace rankwise::detail::backtrack
