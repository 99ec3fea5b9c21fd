#pragma once

// Proper colorings, counted without finding them. Directions are ignored. Both functions serve
// every graph of up to 20 vertices. Above that they give up once a frontier can be partitioned into
// color classes in more than 2^19 ways, or its polynomials have more than 2^22 coefficients.

#include <optional>
#include <vector>

#include "kernels/base/big.hpp"
#include "kernels/structures/graphs/graph.hpp"

namespace rankwise::detail::graphs {

inline constexpr Symbol kMostChromaticDegree = 2000;

std::optional<BigInt> count_colorings(const Graph& graph, Symbol colors);

// The coefficients of 1, x, ..., x^n; all are 0 if there is a loop. It also gives up above
// kMostChromaticDegree vertices.
std::optional<std::vector<BigInt>> chromatic_polynomial(const Graph& graph);

}  // namespace rankwise::detail::graphs
