#include "kernels/families/graph_searches/graph_searches.hpp"

namespace rankwise::detail::graph_searches {

std::uint64_t step_cost_by_cycles(const Graph& graph) {
  return 1 + std::max<std::int64_t>(0, std::ssize(graph.edges) - graph.vertices) / 64;
}

std::function<BigInt()> count_or_search(std::function<std::optional<BigInt>()> count,
                                        const backtrack::Searched& search) {
  return computed_once<BigInt>([count = std::move(count), by_search = search.count] {
    const std::optional<BigInt> known = count();
    return known ? *known : by_search();
  });
}

}  // namespace rankwise::detail::graph_searches
