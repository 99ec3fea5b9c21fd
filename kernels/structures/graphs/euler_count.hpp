#pragma once

#include <optional>

#include "kernels/base/big.hpp"
#include "kernels/structures/graphs/graph.hpp"

namespace rankwise::detail::graphs {

// The size of `euler-circuits` by the BEST theorem, summed over the Eulerian orientations of an
// undirected graph. A junction has more than two ends of edges that are not loops. It gives up
// above 2000 junctions, or if undirected, above 64 junctions or 2^26 steps to list the
// orientations.
std::optional<BigInt> count_euler_circuits(const Graph& graph);

}  // namespace rankwise::detail::graphs
