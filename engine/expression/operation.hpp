#pragma once

// What each operation does to two integers, and to two ranges of them. A real is its key; see
// kernels/base/real.hpp.

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>

#include "kernels/tiles/column.hpp"

namespace rankwise::detail::expression {

enum class Operation : std::uint8_t {
  // No operands.
  constant,
  statistic,
  length,
  all_different,  // of a list of terms
  // One operand.
  element,  // of an array, at the index `left`
  number,   // x[left]
  // Two operands.
  add,
  subtract,
  multiply,
  divide,
  remainder,
  power,
  gcd,
  // These read or give reals.
  real_add,
  real_multiply,
  real_divide,
  real_power,
  // The right operand of these is the tolerance, whether or not they need it.
  to_real,
  square_root,
  logarithm,
  exponential,
  upper_tie,
  floor,  // an integer, as is the next
  round,
  // Of two integers, or of two reals.
  minimum,
  maximum,
  if_any,  // the right one; it fails if the left is 0, for a loop without terms
  equal,
  not_equal,
  less,
  less_equal,
  greater,
  greater_equal,
  // The left operand is 0 or 1, and the right one is read only where the left does not decide.
  when,  // the right one, or else the node's `otherwise`
  both,
  either,
};

constexpr bool has_left(Operation operation) { return operation >= Operation::element; }
constexpr bool has_right(Operation operation) { return operation > Operation::number; }
constexpr bool is_division(Operation operation) {
  return operation == Operation::divide || operation == Operation::remainder;
}
constexpr bool is_function(Operation operation) {
  return Operation::power <= operation && operation <= Operation::round;
}
constexpr bool involves_reals(Operation operation) {
  return Operation::real_add <= operation && operation <= Operation::round;
}
constexpr bool is_comparison(Operation operation) {
  return Operation::equal <= operation && operation <= Operation::greater_equal;
}
constexpr bool is_connective(Operation operation) { return operation >= Operation::when; }
// The value of a connective's left operand that decides it.
constexpr std::int64_t deciding_value(Operation connective) {
  return connective == Operation::either ? 1 : 0;
}

// For one of which is_function() holds.
std::optional<std::int64_t> apply_function(Operation operation, std::int64_t a, std::int64_t b);

// Nothing, on overflow, division by zero, or a real that is not finite.
inline std::optional<std::int64_t> apply(Operation operation, std::int64_t a, std::int64_t b) {
  std::int64_t result = 0;
  const auto unless = [&result](bool overflow) {
    return overflow ? std::nullopt : std::optional(result);
  };
  const auto rounds_up = [a, b] { return a % b != 0 && (a < 0) != (b < 0); };
  switch (operation) {
    case Operation::add: return unless(__builtin_add_overflow(a, b, &result));
    case Operation::subtract: return unless(__builtin_sub_overflow(a, b, &result));
    case Operation::multiply: return unless(__builtin_mul_overflow(a, b, &result));
    case Operation::divide:
      if (b == 0 || (b == -1 && a == std::numeric_limits<std::int64_t>::min())) return std::nullopt;
      return a / b - (rounds_up() ? 1 : 0);
    case Operation::remainder:
      if (b == 0) return std::nullopt;
      if (b == -1) return 0;
      return a % b + (rounds_up() ? b : 0);
    case Operation::minimum:
    case Operation::both: return std::min(a, b);
    case Operation::maximum:
    case Operation::either: return std::max(a, b);
    case Operation::if_any: return a == 0 ? std::nullopt : std::optional(b);
    case Operation::when: return b;
    case Operation::equal: return a == b;
    case Operation::not_equal: return a != b;
    case Operation::less: return a < b;
    case Operation::less_equal: return a <= b;
    case Operation::greater: return a > b;
    case Operation::greater_equal: return a >= b;
    default: return apply_function(operation, a, b);
  }
}

struct Outcomes {
  Bounds bounds;  // of the results that exist
  bool may_fail = false;
};

Outcomes outcomes(Operation operation, Bounds a, Bounds b);

}  // namespace rankwise::detail::expression
