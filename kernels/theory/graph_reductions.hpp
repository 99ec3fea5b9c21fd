#pragma once

// Counts of colorings and Hamilton cycles that share no code with the families' own. Both remove a
// graph's vertices one at a time, and keep a sum of smaller problems in which like terms combine.
// They give nothing where that would take more than a few seconds.

#include <optional>

#include "kernels/base/big.hpp"
#include "kernels/structures/graphs/graph.hpp"

namespace rankwise::detail::theory {

std::optional<BigInt> colorings_by_contraction(const graphs::Graph& graph, Symbol colors);
// A small dense graph is counted by its closed walks instead.
std::optional<BigInt> cycles_by_contraction(const graphs::Graph& graph);

}  // namespace rankwise::detail::theory
