#pragma once

// What merging states offers to `verify`, and what checks a subfamily that merging has made.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "kernels/model/family.hpp"

namespace rankwise::detail {

// The statistics that fold, and are cheap to tabulate on a visit.
std::vector<std::string> mergeable_statistics(const Family& family);

// Of the family, or subfamily. Nothing, if that would take many states.
std::optional<std::map<std::int64_t, BigInt>> merged_distribution(const Family& family,
                                                                  const std::string& statistic);

// By the plain evaluator, on each object of the whole family. Nothing, if there are too many.
std::optional<BigInt> count_members_plainly(const Family& whole, const std::string& condition);

}  // namespace rankwise::detail
