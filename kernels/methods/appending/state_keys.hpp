#pragma once

// Typed states as the keys that machines and folds exchange. A state is a PlainState, a list of
// numbers from 0 up, or a class with its own write_key() and read_key().

#include <cstdint>

#include "kernels/base/keys.hpp"
#include "kernels/base/object.hpp"

namespace rankwise::detail {

// Seven bits to a byte, low ones first. A high bit says that the number goes on.
inline void write_list_key(ObjectView list, KeyBuffer& key) {
  constexpr std::size_t kMostBytes = 5;
  char* const start = key.room(kMostBytes * list.size());
  char* out = start;
  for (const Symbol number : list) {
    auto bits = static_cast<std::uint32_t>(number);
    for (; bits >= 0x80; bits >>= 7) *out++ = static_cast<char>(bits | 0x80);
    *out++ = static_cast<char>(bits);
  }
  key.grow_by(static_cast<std::size_t>(out - start));
}

inline void read_list_key(KeyView key, Object& list) {
  list.clear();
  std::uint32_t bits = 0;
  int shift = 0;
  for (const char letter : key) {
    const auto byte = static_cast<std::uint8_t>(letter);
    bits |= static_cast<std::uint32_t>(byte & 0x7F) << shift;
    shift += 7;
    if (byte >= 0x80) continue;
    list.push_back(static_cast<Symbol>(bits));
    bits = 0;
    shift = 0;
  }
}

template <class State>
void write_state(const State& state, KeyBuffer& key) {
  if constexpr (PlainState<State>) {
    key.put(state);
  } else if constexpr (std::is_same_v<State, Object>) {
    write_list_key(state, key);
  } else {
    state.write_key(key);
  }
}

// A plain state is read from the start of the key, which may go on.
template <class State>
void read_state(KeyView key, State& state) {
  if constexpr (PlainState<State>) {
    state = state_from<State>(key);
  } else if constexpr (std::is_same_v<State, Object>) {
    read_list_key(key, state);
  } else {
    state.read_key(key);
  }
}

}  // namespace rankwise::detail
