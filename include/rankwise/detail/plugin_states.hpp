#pragma once

// A plugin's list of options, folds and families, and how their states become bytes.

#include <rankwise/detail/state_layout.hpp>
#include <type_traits>

namespace rankwise::plugin::detail {

[[gnu::visibility("hidden")]] inline StateEntries state_entries;

struct OptionRegistration : OptionEntry {
  OptionRegistration(const char* title, std::int64_t value)
      : OptionEntry{title, value, state_entries.options} {
    state_entries.options = this;
  }
};

template <class State>
concept Simplifies = requires(State state) { state.simplify(); };

template <class State>
State load_state(const void* from) {
  static_assert(std::is_trivially_copyable_v<State>,
                "a state is copied as bytes, so use arrays in place of vectors and strings");
  struct {
    unsigned char bytes[sizeof(State)];
  } copy;
  __builtin_memcpy(&copy, from, sizeof copy);
  return __builtin_bit_cast(State, copy);
}

// Where the compiler cannot clear the padding, equal states may fail to merge, which costs time.
template <class State>
void store_state(State state, void* to) {
#if __has_builtin(__builtin_clear_padding)
  __builtin_clear_padding(&state);
#endif
  __builtin_memcpy(to, &state, sizeof state);
}

}  // namespace rankwise::plugin::detail

extern "C" [[gnu::used, gnu::visibility("default")]] inline const void* rankwise_plugin_states(
    int* version) {
  *version = rankwise::plugin::detail::kStateVersion;
  return &rankwise::plugin::detail::state_entries;
}
