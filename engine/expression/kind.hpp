#pragma once

#include <cstdint>

namespace rankwise::detail {

// What an expression gives for an object. A real is held as its key; see kernels/base/real.hpp.
enum class ValueKind : std::uint8_t { integer, real, array };

// Reals that differ by less than this share of their size are equal.
inline constexpr double kUsualTolerance = 1e-9;

}  // namespace rankwise::detail
