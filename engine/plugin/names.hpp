#pragma once

// A user's name always wins over a built-in one, so that no name we add can break their code.

#include <string_view>

#include "kernels/model/family.hpp"

namespace rankwise::detail {

// The few words that cannot stand where a name does. The list never grows.
bool is_reserved_word(std::string_view name);

// Puts a user's statistic in the place of any built-in one of its name. Expressions also find it
// before a parameter of that name. Returns whether it took the name of either. Refuses a reserved
// word, and a name that the user has given before.
bool add_users_statistic(Family& family, Statistic statistic);

}  // namespace rankwise::detail
