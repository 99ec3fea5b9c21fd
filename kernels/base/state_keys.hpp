#pragma once

// Typed states as the keys that machines and folds exchange. A state is a PlainState, a list of
// numbers from 0 up, or a class with its own write_key() and read_key().

#include <cstdint>

#include "kernels/base/keys.hpp"
#include "kernels/base/object.hpp"
#include "kernels/base/varints.hpp"

namespace rankwise::detail {

inline void write_list_key(ObjectView list, KeyBuffer& key) {
  for (const Symbol number : list) put_varint(key, static_cast<std::uint32_t>(number));
}

inline void read_list_key(KeyView key, Object& list) {
  list.clear();
  while (!key.empty()) list.push_back(static_cast<Symbol>(take_varint(key)));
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
