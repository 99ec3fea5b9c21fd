#include <algorithm>
#include <map>

#include "drivers/docgen/pages.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"

namespace rankwise::detail {
namespace {

bool is_pinned(std::string_view pinned, const FamilyType& type, const Order& order) {
  return std::ranges::any_of(split(pinned, '\n'), [&](std::string_view line) {
    return line.starts_with(type.name + " ") &&
           line.find(" --order " + order.name + "\t") != std::string_view::npos;
  });
}

// For each ranked order that is not pinned, the largest of the small trials that have it.
std::map<std::string, Family> trials_to_pin(std::string_view pinned, const FamilyType& type) {
  std::map<std::string, Family> largest;
  for (const std::string& arguments : type.trials.small) {
    const Family family = type.at(arguments);
    for (const Order& order : family.orders) {
      if (!order.ranked() || is_pinned(pinned, type, order) || family.count() == 0) continue;
      Family& kept = largest.try_emplace(order.name, family).first->second;
      if (family.count() > kept.count()) kept = family;
    }
  }
  return largest;
}

}  // namespace

std::string pinned_ranks(std::string pinned) {
  for (const FamilyType& type : built_in_families()) {
    for (const auto& [order, family] : trials_to_pin(pinned, type)) {
      // Two places that no symmetry of an order would exchange.
      for (const BigInt& rank :
           {BigInt(family.count() * 2 / 7), BigInt(family.count() * 29 / 30)}) {
        pinned += fmt::format("{} --order {}\t{}\t{}\n", family.title(), order, rank.get_str(),
                              family.form().text(family.order(order).unrank(rank)));
      }
    }
  }
  return pinned;
}

}  // namespace rankwise::detail
