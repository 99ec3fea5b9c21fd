#pragma once

// A machine on a frontier keeps a byte for each slot, and edits a copy of them for each move.

#include <cstdint>

#include "kernels/base/keys.hpp"

namespace rankwise::detail::graphs {

inline const std::uint8_t* slot_bytes(KeyView state) {
  return reinterpret_cast<const std::uint8_t*>(state.data());
}

// The copy can be edited until the buffer next grows.
inline std::uint8_t* append_slots(KeyBuffer& buffer, KeyView state) {
  buffer.append(state);
  return reinterpret_cast<std::uint8_t*>(buffer.data()) + buffer.size() - state.size();
}

// Each slot holds its own number.
inline void append_numbered_slots(KeyBuffer& buffer, std::size_t slots) {
  for (std::size_t slot = 0; slot < slots; ++slot) buffer.put(static_cast<std::uint8_t>(slot));
}

}  // namespace rankwise::detail::graphs
