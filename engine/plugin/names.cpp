#include "engine/plugin/names.hpp"

#include <algorithm>
#include <array>

#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {

bool is_reserved_word(std::string_view name) {
  constexpr std::array kWords{"and", "not", "or", "x"};
  return std::ranges::count(kWords, name) != 0;
}

bool add_users_statistic(Family& family, Statistic statistic) {
  const std::string& name = statistic.name;
  if (is_reserved_word(name)) {
    refuse("{} is a word of the expression language; rename the statistic", quote(name));
  }
  bool takes_name = std::ranges::any_of(
      family.arguments.all(),
      [&](const Arguments::Argument& given) { return given.parameter.name == name; });
  if (const auto old = std::ranges::find(family.statistics, name, &Statistic::name);
      old != family.statistics.end()) {
    if (old->is_users) refuse("{} is already a statistic of yours; rename one", quote(name));
    takes_name = takes_name || old->unavailable.empty();
    family.statistics.erase(old);
  }
  statistic.is_users = true;
  family.statistics.push_back(std::move(statistic));
  return takes_name;
}

}  // namespace rankwise::detail
