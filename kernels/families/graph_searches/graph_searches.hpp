#pragma once

// Colorings, Hamilton cycles and Euler circuits: what their searches and families share.

#include <memory>
#include <optional>
#include <string>

#include "kernels/families/graph_searches/exit_lists.hpp"
#include "kernels/methods/backtrack/memo_tiles.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::graph_searches {

using backtrack::kNoCandidate;
using SharedGraph = std::shared_ptr<const Graph>;

// For a search whose steps may look at the whole graph, but only where it branches.
std::uint64_t step_cost_by_cycles(const Graph& graph);

// By mathematics if that is within reach, or else by the search; once.
std::function<BigInt()> count_or_search(std::function<std::optional<BigInt>()> count,
                                        const backtrack::Searched& search);

backtrack::Searched coloring_search(const SharedGraph& graph, Symbol colors);
// Below three vertices, the caller says whether there is a cycle.
backtrack::Searched hamilton_search(const SharedGraph& graph, bool has_short_cycle);
backtrack::Searched euler_search(const SharedGraph& graph);

// The object's own numbers, from 1 to `largest`, with a writer that suits the tiles of a search.
Form numbers_form(std::string name, std::string definition, Symbol largest);

}  // namespace rankwise::detail::graph_searches
