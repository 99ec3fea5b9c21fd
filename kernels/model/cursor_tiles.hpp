#pragma once

#include <cstdint>
#include <memory>

#include "kernels/model/order.hpp"

namespace rankwise::detail {

// Tiles for an order that has no tables: whole objects, collected from its cursor.
std::unique_ptr<TileStream> tiles_from_cursor(Stepping steps, std::int64_t longest_object);

}  // namespace rankwise::detail
