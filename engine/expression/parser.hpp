#pragma once

#include <cstddef>
#include <string_view>

#include "engine/expression/graph.hpp"

namespace rankwise::detail::expression {

// Of brackets, signs and `not` inside one another.
inline constexpr std::size_t kDeepestNesting = 100;
inline constexpr std::size_t kLongestText = 100'000;

// The turns of all loops in one expression, since they are unrolled.
inline constexpr std::uint64_t kMostTurns = 100'000;

// Adds the expression to the graph, or refuses it. Kinds after `widest` are refused.
Program::Value parse(std::string_view text, Program::Graph& graph, ValueKind widest);

}  // namespace rankwise::detail::expression
