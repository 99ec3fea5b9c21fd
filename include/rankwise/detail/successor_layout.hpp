#pragma once

// What the program and a compiled successor pass to each other. A change to it needs a new
// kSuccessorVersion.

#include <rankwise/detail/plugin_layout.hpp>

namespace rankwise::plugin::detail {

inline constexpr int kSuccessorVersion = 1;

// Each walk starts at the first object, and calls next() once at each of at most `most`.
struct SuccessorWalk {
  ParameterList parameters;
  std::uint64_t most;
  // For `show`, which stops if this returns false.
  bool (*visit)(void* visitor, const std::int32_t* numbers, std::size_t size) = nullptr;
  void* visitor = nullptr;

  std::uint64_t objects = 0;
  std::uint64_t mems = 0;
  std::uint64_t worst_step = 0;
  std::size_t state_bytes = 0;
  double seconds = 0;
};

struct SuccessorEntry {
  using Walk = void (*)(SuccessorWalk&, Fault&);

  const char* name;
  Walk show;
  Walk count_mems;
  Walk time;
  const SuccessorEntry* next;
};

}  // namespace rankwise::plugin::detail
