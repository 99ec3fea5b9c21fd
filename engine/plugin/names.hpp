#pragma once

// A user's name always wins over a built-in one, so that no name we add can break their code.

#include <string_view>

#include "kernels/model/family.hpp"

namespace rankwise::detail {

// The few words that cannot stand where a name does. The list never grows.
bool is_reserved_word(std::string_view name);

// Each puts a user's function in the place of any built-in statistic, array or map of its name.
// Expressions also find it before a parameter or a form of that name. Returns whether it took a
// built-in name. Refuses a reserved word, and a name that the user has given before.
bool add_users_statistic(Family& family, Statistic statistic);
bool add_users_array(Family& family, ArrayStatistic array);
bool add_users_map(Family& family, Map map);

}  // namespace rankwise::detail
