#pragma once

// Arithmetic on values of any kind, in terms of the graph's operations. An integer becomes a real
// where it meets one. `text` is what the user wrote.

#include <optional>
#include <string_view>

#include "engine/expression/graph.hpp"

namespace rankwise::detail::expression {

using Value = Program::Value;

Value real_constant(Program::Graph& graph, double value);
Value statistic_value(Program::Graph& graph, const Statistic& statistic);
Value as_real(Program::Graph& graph, Value number);

// For an integer operation with two operands that is no connective. There is no remainder or gcd
// of reals, and arrays are only compared, with arrays.
Value combined(Program::Graph& graph, Operation operation, Value a, Value b, std::string_view text);
// For an operation from `square_root` to `round`.
Value function_of(Program::Graph& graph, Operation operation, Value number, std::string_view text);

// The family's array, or else form, of this name.
std::optional<ArrayStatistic> find_array(const Family& family, std::string_view name);
Statistic length_of(const ArrayStatistic& array);

}  // namespace rankwise::detail::expression
