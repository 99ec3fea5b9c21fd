#include "engine/expression/values.hpp"

#include <algorithm>
#include <bit>
#include <compare>

#include <cmath>
#include "engine/expression/scratch.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/real.hpp"

namespace rankwise::detail::expression {
namespace {

Id with_tolerance(Program::Graph& graph, Operation operation, Id operand,
                  std::string_view text = {}) {
  return graph.binary(operation, operand, graph.constant(real_key(graph.tolerance())), text);
}

Id negated(Program::Graph& graph, Id operand) {
  return graph.binary(Operation::subtract, graph.constant(0), operand);
}

// Whether a is below b by more than the tolerance. A constant takes the margin, which costs
// nothing.
Id clearly_below(Program::Graph& graph, Id a, Id b) {
  if (!graph.nodes()[b].is_constant())
    return graph.binary(Operation::less, with_tolerance(graph, Operation::upper_tie, a), b);
  return graph.binary(
      Operation::less, a,
      negated(graph, with_tolerance(graph, Operation::upper_tie, negated(graph, b))));
}

Id compare_reals(Program::Graph& graph, Operation operation, Id a, Id b) {
  const auto unless = [&](Id flag) {
    return graph.binary(Operation::equal, flag, graph.constant(0));
  };
  switch (operation) {
    case Operation::less: return clearly_below(graph, a, b);
    case Operation::greater: return clearly_below(graph, b, a);
    case Operation::less_equal: return unless(clearly_below(graph, b, a));
    case Operation::greater_equal: return unless(clearly_below(graph, a, b));
    default: {
      const Id below = clearly_below(graph, a, b);
      return graph.binary(operation, below, clearly_below(graph, b, a));
    }
  }
}

// -1, 0 or 1, as the first comes before, with or after the second.
Statistic order_of(const ArrayStatistic& a, const ArrayStatistic& b) {
  return {.name = fmt::format("{} compared with {}", a.name, b.name),
          .definition = {},
          .bounds = {-1, 1},
          .of_object =
              [first = a.of_object, second = b.of_object](ObjectView object) {
                const Scratch<Integers> left;
                const Scratch<Integers> right;
                first(object, *left);
                second(object, *right);
                const std::strong_ordering order = *left <=> *right;
                return std::is_lt(order) ? -1 : std::is_gt(order) ? 1 : 0;
              },
          .is_users = true};
}

// Signs and small powers become operations that have vector passes, and that merge well.
Id power_of_integers(Program::Graph& graph, Id base, Id exponent, std::string_view text) {
  constexpr Bounds kSmallExponents{1, 63};
  if (base == graph.constant(-1)) {
    const Id parity = graph.binary(Operation::remainder, exponent, graph.constant(2), text);
    return graph.binary(Operation::subtract, graph.constant(1),
                        graph.binary(Operation::add, parity, parity));
  }
  const std::int64_t times = graph.nodes()[exponent].bounds.least;
  if (!graph.nodes()[exponent].is_constant() || !kSmallExponents.contains(times) ||
      (graph.is_exact && graph.nodes()[base].is_wide))
    return graph.binary(Operation::power, base, exponent, text);
  Id power = base;
  for (std::uint64_t bit = std::bit_floor(static_cast<std::uint64_t>(times)) / 2; bit > 0;
       bit /= 2) {
    power = graph.binary(Operation::multiply, power, power, text);
    if ((times & bit) != 0) power = graph.binary(Operation::multiply, power, base, text);
  }
  return power;
}

// So that an integer meets a constant such as 1e10 with no tolerance.
Value integer_if_whole(Program::Graph& graph, Value number) {
  if (number.kind != ValueKind::real || !graph.nodes()[number.id].is_constant()) return number;
  const double value = real_of(graph.nodes()[number.id].bounds.least);
  if (value != std::floor(value) || std::abs(value) >= 0x1p63) return number;
  return {.id = graph.constant(static_cast<std::int64_t>(value))};
}

}  // namespace

Value real_constant(Program::Graph& graph, double value) {
  graph.has_reals = true;
  return {ValueKind::real, graph.constant(real_key(value))};
}

Value statistic_value(Program::Graph& graph, const Statistic& statistic) {
  graph.has_reals = graph.has_reals || statistic.is_real;
  return {statistic.is_real ? ValueKind::real : ValueKind::integer, graph.statistic(statistic)};
}

Value as_real(Program::Graph& graph, Value number) {
  graph.has_reals = true;
  if (number.kind == ValueKind::real) return number;
  return {ValueKind::real,
          with_tolerance(graph, Operation::to_real, number.id, "an integer above 1e308 as a real")};
}

Value combined(Program::Graph& graph, Operation operation, Value a, Value b,
               std::string_view text) {
  if (a.kind == ValueKind::array) {
    const Id order = graph.statistic(order_of(graph.arrays()[a.id], graph.arrays()[b.id]));
    return {.id = graph.binary(operation, order, graph.constant(0))};
  }
  if (is_comparison(operation) && a.kind != b.kind) {
    a = integer_if_whole(graph, a);
    b = integer_if_whole(graph, b);
  }
  if (a.kind == ValueKind::integer && b.kind == ValueKind::integer) {
    return {.id = operation == Operation::power ? power_of_integers(graph, a.id, b.id, text)
                                                : graph.binary(operation, a.id, b.id, text)};
  }
  const Id left = as_real(graph, a).id;
  const Id right = as_real(graph, b).id;
  if (is_comparison(operation)) return {.id = compare_reals(graph, operation, left, right)};
  const auto real = [&](Operation on_keys, Id second) {
    return Value{ValueKind::real, graph.binary(on_keys, left, second, text)};
  };
  switch (operation) {
    case Operation::add: return real(Operation::real_add, right);
    case Operation::subtract: return real(Operation::real_add, negated(graph, right));
    case Operation::multiply: return real(Operation::real_multiply, right);
    case Operation::divide: return real(Operation::real_divide, right);
    case Operation::power: return real(Operation::real_power, right);
    default: return real(operation, right);
  }
}

Value function_of(Program::Graph& graph, Operation operation, Value number, std::string_view text) {
  const bool rounds = operation == Operation::floor || operation == Operation::round;
  if (rounds && number.kind == ValueKind::integer) return number;
  return {rounds ? ValueKind::integer : ValueKind::real,
          with_tolerance(graph, operation, as_real(graph, number).id, text)};
}

std::optional<ArrayStatistic> find_array(const Family& family, std::string_view name) {
  for (const ArrayStatistic& array : family.arrays) {
    if (array.name == name) return array;
  }
  for (const Form& form : family.forms) {
    if (form.name != name || !form.numbers) continue;
    return ArrayStatistic{.name = form.name,
                          .definition = {},
                          .numbers = {INT32_MIN, INT32_MAX},
                          .of_object = form.numbers};
  }
  return std::nullopt;
}

Statistic length_of(const ArrayStatistic& array) {
  return {.name = fmt::format("len({})", array.name),
          .definition = {},
          .bounds = array.length,
          .of_object =
              [of_object = array.of_object](ObjectView object) {
                const Scratch<Integers> numbers;
                of_object(object, *numbers);
                return std::ssize(*numbers);
              },
          .is_users = true};
}

}  // namespace rankwise::detail::expression
