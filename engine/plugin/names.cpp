#include "engine/plugin/names.hpp"

#include <algorithm>
#include <array>

namespace rankwise::detail {

bool is_reserved_word(std::string_view name) {
  constexpr std::array kWords{"abs", "and", "len", "max", "min", "not", "or", "x"};
  return std::ranges::count(kWords, name) != 0;
}

std::string_view owner_of_name(std::string_view name, const Family& family,
                               const Arguments& arguments) {
  if (std::ranges::count(family.statistics, name, &Statistic::name) != 0) {
    return "a statistic of the family";
  }
  if (std::ranges::count(family.functions, name, &StatisticFunction::name) != 0) {
    return "a function of the family";
  }
  for (const Arguments::Argument& argument : arguments.all()) {
    if (argument.parameter.name == name) return "a parameter of the family";
  }
  return is_reserved_word(name) ? "a word of the expression language" : "";
}

}  // namespace rankwise::detail
