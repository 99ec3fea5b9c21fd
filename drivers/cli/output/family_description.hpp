#pragma once

#include <string>

#include "drivers/cli/output/json.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {

// `set-partitions N [--blocks K]`
std::string synopsis(const FamilyType& type);
// What `families --json` prints.
Json describe(const FamilyType& type);
// Of a parameter, order, form or statistic in that description, with its limits.
std::string definition_of(const Json& item);
// A string without its quotes, or a number.
std::string text_of(const Json& value);

}  // namespace rankwise::detail
