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

namespace {

// Whether a built-in one that could be used has gone.
template <class Item>
bool give_up_name(std::vector<Item>& items, const std::string& name, std::string_view kind) {
  const auto old = std::ranges::find(items, name, &Item::name);
  if (old == items.end()) return false;
  if (old->is_users) refuse("{} is already a {} of yours; rename one", quote(name), kind);
  bool was_usable = true;
  if constexpr (requires { old->unavailable; }) was_usable = old->unavailable.empty();
  items.erase(old);
  return was_usable;
}

template <class Item>
bool add_users(Family& family, std::vector<Item>& items, Item item, std::string_view kind) {
  const std::string& name = item.name;
  if (is_reserved_word(name)) {
    refuse("{} is a word of the expression language; rename the {}", quote(name), kind);
  }
  const bool takes_name =
      give_up_name(family.statistics, name, "statistic") ||
      give_up_name(family.arrays, name, "statistic") || give_up_name(family.maps, name, "map") ||
      std::ranges::any_of(family.arguments.all(), [&](const Arguments::Argument& given) {
        return given.parameter.name == name;
      });
  item.is_users = true;
  items.push_back(std::move(item));
  return takes_name;
}

}  // namespace

bool add_users_statistic(Family& family, Statistic statistic) {
  return add_users(family, family.statistics, std::move(statistic), "statistic");
}

bool add_users_array(Family& family, ArrayStatistic array) {
  return add_users(family, family.arrays, std::move(array), "statistic");
}

bool add_users_map(Family& family, Map map) {
  return add_users(family, family.maps, std::move(map), "map");
}

}  // namespace rankwise::detail
