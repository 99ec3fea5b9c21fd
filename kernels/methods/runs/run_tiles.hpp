#pragma once

#include <memory>

#include "kernels/methods/runs/runs.hpp"
#include "kernels/tiles/table_cache.hpp"

namespace rankwise::detail {

// Streams with one id share their runs, so they must have one rule.
std::unique_ptr<TileStream> run_tiles(const Order& order, const Coding& coding, const RunRule& rule,
                                      CacheId id);

}  // namespace rankwise::detail
