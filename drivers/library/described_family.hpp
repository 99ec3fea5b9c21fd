#pragma once

// From a user's description to what the engine runs. Nothing in a description is trusted.

#include <rankwise/program.hpp>

#include "kernels/model/family.hpp"

namespace rankwise::detail {

Family described_family(rankwise::Description description);
Family backtracked_family(Backtrack description);

// Refuses bounds that an object's numbers or length could not have.
Bounds symbol_bounds(rankwise::Bounds bounds, std::string_view field);

void add_described_statistic(Family& family, const rankwise::Statistic& statistic);

// Refuses a name that an expression could not use.
void require_expression_name(std::string_view name, std::string_view kind);

}  // namespace rankwise::detail
