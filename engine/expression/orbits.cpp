#include "engine/expression/orbits.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "engine/aggregate/list_numbers.hpp"
#include "engine/expression/scratch.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail::expression {
namespace {

struct Orbit {
  ListNumbers<Symbol> members;
  std::vector<std::uint64_t> reached_by;  // a bit for each map
  Object image;
};

// The size of the orbit, or nothing once stops(member) is true for a member other than the first.
template <class Stops>
std::optional<std::size_t> walk_orbit(const std::vector<Map>& maps, ObjectView first, Stops stops) {
  const Scratch<Orbit> orbit;
  auto& [members, reached_by, image] = *orbit;
  // Most walks that stop do so at a neighbour, and need no record.
  for (const Map& map : maps) {
    map.apply(first, image);
    if (stops(image)) return std::nullopt;
  }
  members.clear();
  members.number_of(first);
  reached_by.assign(1, 0);
  for (std::size_t next = 0; next < members.size(); ++next) {
    for (std::size_t map = 0; map < maps.size(); ++map) {
      maps[map].apply(members[next], image);
      const std::size_t member = members.number_of(image);
      if (member == reached_by.size()) {
        if (stops(image)) return std::nullopt;
        if (member == kLargestOrbit) fail("an orbit is limited to {} objects", kLargestOrbit);
        reached_by.push_back(0);
      }
      if ((reached_by[member] >> map & 1) != 0)
        fail("the map {} sends two objects to one, so it has no orbits", quote(maps[map].name));
      reached_by[member] |= std::uint64_t{1} << map;
    }
  }
  return members.size();
}

Statistic orbit_statistic(std::string_view name, const std::vector<Map>& maps, Bounds bounds,
                          std::function<std::int64_t(ObjectView)> of_object) {
  if (maps.size() > kMostGenerators) refuse("an orbit is limited to {} maps", kMostGenerators);
  return {.name = fmt::format("{}({})", name, join(names_of(maps), ",")),
          .definition = {},
          .bounds = bounds,
          .of_object = std::move(of_object),
          .is_users = true};
}

// Whether ranks follow the numbers from left to right, which is far quicker to compare.
bool is_lexicographic(const Family& family, const Order& order) {
  return order.name == family.order().name &&
         std::ranges::any_of(family.machines, [](const MachineType& machine) {
           return machine.sequence == MachineType::Sequence::ascending &&
                  (machine.appends || machine.names_places);
         });
}

}  // namespace

Statistic orbit_size(const std::vector<Map>& maps) {
  return orbit_statistic("orbit_size", maps, {1, kLargestOrbit}, [maps](ObjectView object) {
    return static_cast<std::int64_t>(
        walk_orbit(maps, object, [](ObjectView) { return false; }).value_or(0));
  });
}

Statistic first_in_orbit(const Family& family, const Order& order, const std::vector<Map>& maps) {
  const bool needs_ranks = order.rank && !is_lexicographic(family, order);
  return orbit_statistic(
      "--up-to", maps, {0, 1}, [maps, needs_ranks, rank = order.rank](ObjectView object) {
        const BigInt own = needs_ranks ? rank(object) : BigInt();
        const auto comes_before = [&](ObjectView member) {
          return needs_ranks ? rank(member) < own
                             : std::ranges::lexicographical_compare(member, object);
        };
        return walk_orbit(maps, object, comes_before) ? 1 : 0;
      });
}

}  // namespace rankwise::detail::expression
