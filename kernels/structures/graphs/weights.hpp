#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "kernels/structures/graphs/graph.hpp"

namespace rankwise::detail::graphs {

// Integer weights, no sum of which overflows.
struct Weights {
  std::vector<std::int64_t> of_edge;  // all 0 if they are unavailable
  // For Statistic::unavailable: only a job that uses the weights is refused.
  std::string unavailable = {};

  // Of the sum of so many different edges.
  Bounds bounds_of_sum(std::size_t edges) const;
};

Weights scaled_weights(const Graph& graph, std::int64_t scale);

// `--weight-scale S`, and the weights that it gives.
Parameter scale_parameter();
Weights weights_of(const Graph& graph, const Arguments& arguments);

}  // namespace rankwise::detail::graphs
