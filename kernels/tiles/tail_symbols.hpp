#pragma once

#include "kernels/tiles/tile.hpp"

namespace rankwise::detail {

// Calls read(symbol_at), where symbol_at(row, lane) is table.get with the usual width inlined.
template <class Read>
void with_symbols(const TailTable& table, Read read) {
  if (table.width() == LaneWidth::one) {
    read([rows = table.rows<std::uint8_t>()](std::size_t row, std::size_t lane) -> Symbol {
      return rows[row][lane];
    });
  } else {
    read([&](std::size_t row, std::size_t lane) { return table.get(row, lane); });
  }
}

}  // namespace rankwise::detail
