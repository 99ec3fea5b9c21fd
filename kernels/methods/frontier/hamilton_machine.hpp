#pragma once

// Hamilton cycles on a moving frontier. Each vertex in turn takes the edges that it still lacks, to
// vertices that come later. The edges taken so far form paths, and the future depends only on which
// of the later vertices those pair up, and which they pass through. With paths from a to b and from
// c to d, the edge bc leaves one from a to d. The edge ad would then close a cycle, which counts
// only if it holds every vertex.

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>

#include "kernels/model/machine.hpp"
#include "kernels/structures/graphs/graph.hpp"

namespace rankwise::detail::graphs {

class HamiltonFrontier {
 public:
  // For three vertices or more. Nothing if the graph is too wide.
  static std::optional<HamiltonFrontier> of(const Graph& graph);

  std::size_t slots() const;
  // It only counts.
  MachineType machine() const;
  // `weight` is asked only about steps that the graph has, and no sum of those may overflow.
  FoldMaker weight_fold(std::function<std::int64_t(Symbol from, Symbol to)> weight) const;

  struct Plan;

 private:
  explicit HamiltonFrontier(std::shared_ptr<const Plan> plan) : plan_(std::move(plan)) {}

  std::shared_ptr<const Plan> plan_;
};

}  // namespace rankwise::detail::graphs
