#pragma once

// The names that a user's statistic or parameter cannot take, since expressions would not find it.

#include <string_view>

#include "kernels/model/family.hpp"

namespace rankwise::detail {

bool is_reserved_word(std::string_view name);

// What already goes by this name, such as "a parameter of the family"; empty if nothing does.
std::string_view owner_of_name(std::string_view name, const Family& family,
                               const Arguments& arguments);

}  // namespace rankwise::detail
