#include "engine/expression/operation.hpp"

#include <array>
#include <span>
#include "engine/expression/functions.hpp"

namespace rankwise::detail::expression {
namespace {

// For an operation that is monotone in each operand, so that the extremes lie at the corners.
Outcomes at_corners(Operation operation, Bounds a, std::span<const std::int64_t> rights) {
  std::optional<Bounds> bounds;
  bool overflows = false;
  for (const std::int64_t left : {a.least, a.most}) {
    for (const std::int64_t right : rights) {
      const std::optional<std::int64_t> exact = apply(operation, left, right);
      overflows = overflows || !exact;
      const bool negative = operation == Operation::add        ? right < 0
                            : operation == Operation::subtract ? right > 0
                                                               : (left < 0) != (right < 0);
      const std::int64_t value =
          exact.value_or(negative ? Bounds::any().least : Bounds::any().most);
      bounds = bounds.value_or(Bounds{value, value}).hull({value, value});
    }
  }
  return {bounds.value_or(Bounds{}), overflows};
}

// A quotient is monotone on each side of a zero divisor.
Outcomes quotients(Bounds a, Bounds b) {
  std::array<std::int64_t, 4> divisors = {b.least, -1, 1, b.most};
  const auto unused = std::ranges::remove_if(
      divisors, [b](std::int64_t each) { return each == 0 || !b.contains(each); });
  const Outcomes result = at_corners(Operation::divide, a, {divisors.begin(), unused.begin()});
  return {result.bounds, result.may_fail || b.contains(0)};
}

// A remainder has the divisor's sign, and is no larger than a dividend of that sign.
Outcomes remainders(Bounds a, Bounds b) {
  if (b.spread() == 0 && b.least > 0 && a.least >= 0 && a.least / b.least == a.most / b.least) {
    return {{a.least % b.least, a.most % b.least}};
  }
  Bounds bounds;
  if (b.most > 0) bounds.most = a.least >= 0 ? std::min(a.most, b.most - 1) : b.most - 1;
  if (b.least < 0) bounds.least = a.most <= 0 ? std::max(a.least, b.least + 1) : b.least + 1;
  return {bounds, b.contains(0)};
}

Bounds equalities(Bounds a, Bounds b) {
  if (a.most < b.least || b.most < a.least) return {0, 0};
  return {a == b && a.spread() == 0 ? 1 : 0, 1};
}

}  // namespace

Outcomes outcomes(Operation operation, Bounds a, Bounds b) {
  const auto flags = [](bool always, bool sometimes) {
    return Outcomes{{always ? 1 : 0, sometimes ? 1 : 0}};
  };
  Bounds sum;
  switch (operation) {
    case Operation::add:
      if (__builtin_add_overflow(a.least, b.least, &sum.least) ||
          __builtin_add_overflow(a.most, b.most, &sum.most))
        break;
      return {sum};
    case Operation::subtract:
      if (__builtin_sub_overflow(a.least, b.most, &sum.least) ||
          __builtin_sub_overflow(a.most, b.least, &sum.most))
        break;
      return {sum};
    case Operation::less: return flags(a.most < b.least, a.least < b.most);
    case Operation::less_equal: return flags(a.most <= b.least, a.least <= b.most);
    case Operation::greater: return flags(a.least > b.most, a.most > b.least);
    case Operation::greater_equal: return flags(a.least >= b.most, a.most >= b.least);
    case Operation::equal: return {equalities(a, b)};
    case Operation::not_equal: return {{1 - equalities(a, b).most, 1 - equalities(a, b).least}};
    case Operation::minimum:
    case Operation::both: return {{std::min(a.least, b.least), std::min(a.most, b.most)}};
    case Operation::maximum:
    case Operation::either: return {{std::max(a.least, b.least), std::max(a.most, b.most)}};
    case Operation::if_any: return {b, a.contains(0)};
    case Operation::when: return {b};
    default: break;
  }
  if (a.spread() == 0 && b.spread() == 0) {
    if (const auto value = apply(operation, a.least, b.least)) return {{*value, *value}};
  }
  if (is_function(operation)) return function_outcomes(operation, a, b);
  if (operation == Operation::divide) return quotients(a, b);
  if (operation == Operation::remainder) return remainders(a, b);
  return at_corners(operation, a, std::array{b.least, b.most});
}

}  // namespace rankwise::detail::expression
