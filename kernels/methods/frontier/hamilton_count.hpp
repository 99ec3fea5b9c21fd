#pragma once

#include <optional>

#include "kernels/base/big.hpp"
#include "kernels/structures/graphs/graph.hpp"

namespace rankwise::detail::graphs {

// The size of `hamilton-cycles`, without finding them. It serves complete graphs, and every graph
// of up to 21 vertices. Above that it gives up once the states of a frontier take more than
// 256 MB.
std::optional<BigInt> count_hamilton_cycles(const Graph& graph);

}  // namespace rankwise::detail::graphs
