#pragma once

// The operations from `power` to `round`, which have no vector pass: each on two values, and on two
// ranges of them.

#include <cmath>
#include <cstdint>
#include <optional>

#include "engine/expression/operation.hpp"
#include "engine/expression/real_math.hpp"
#include "kernels/base/real.hpp"

namespace rankwise::detail::expression {

// Calls use(f), where f(a, b) is the result as a double. A loop inside `use` has no switch.
template <class Use>
decltype(auto) with_real_function(Operation operation, Use use) {
  using Key = std::int64_t;
  switch (operation) {
    case Operation::real_add: return use([](Key a, Key b) { return real_of(a) + real_of(b); });
    case Operation::real_multiply: return use([](Key a, Key b) { return real_of(a) * real_of(b); });
    case Operation::real_divide: return use([](Key a, Key b) { return real_of(a) / real_of(b); });
    case Operation::real_power:
      return use([](Key a, Key b) { return portable_pow(real_of(a), real_of(b)); });
    case Operation::to_real: return use([](Key a, Key) { return static_cast<double>(a); });
    case Operation::square_root: return use([](Key a, Key) { return std::sqrt(real_of(a)); });
    case Operation::logarithm: return use([](Key a, Key) { return portable_log(real_of(a)); });
    case Operation::exponential: return use([](Key a, Key) { return portable_exp(real_of(a)); });
    case Operation::floor:
      return use([](Key a, Key b) { return std::floor(without_noise(real_of(a), real_of(b))); });
    case Operation::round:
      return use(
          [](Key a, Key b) { return std::nearbyint(without_noise(real_of(a), real_of(b))); });
    default: return use([](Key a, Key b) { return upper_tie(real_of(a), real_of(b)); });
  }
}

constexpr bool gives_real(Operation operation) {
  return involves_reals(operation) && operation < Operation::floor;
}

Outcomes function_outcomes(Operation operation, Bounds a, Bounds b);

}  // namespace rankwise::detail::expression
