#pragma once

#include <optional>
#include <vector>

#include "engine/expression/graph.hpp"

namespace rankwise::detail {

// A term such as `weight <= 5000`, which reads only one statistic that is added up along a path.
// A value costs some fifty times less as a coefficient than as a state, so unless the term soon
// rules out most prefixes, it is better to tabulate the statistic and to test the table's rows.
struct SumCondition {
  Program::Id statistic;
  std::vector<bool> passes;  // for each value, from the least on
  bool is_loose;
};

// For a term that cannot fail, and whose statistics fold along this machine.
std::optional<SumCondition> as_sum_condition(const Program::Graph& graph, Program::Id term,
                                             std::size_t machine);

}  // namespace rankwise::detail
