#pragma once

#include <cstddef>

namespace rankwise::detail {

// The names of all later built-in families were once free, so users' code may have taken them.
inline constexpr std::size_t kFirstFamilies = 31;

}  // namespace rankwise::detail
