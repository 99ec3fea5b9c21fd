#pragma once

#include <map>
#include <string_view>
#include <vector>

#include "kernels/base/words.hpp"
#include "tests/conformance/conformance.hpp"

namespace rankwise::detail {

// How many objects have each tuple of values, by the plain statistics.
inline std::map<std::vector<std::int64_t>, std::int64_t> joint_distribution(
    const Family& family, const std::vector<std::string_view>& names) {
  std::map<std::vector<std::int64_t>, std::int64_t> counts;
  for (const Object& object : listing(family, family.order())) {
    std::vector<std::int64_t> values;
    values.reserve(names.size());
    for (const std::string_view name : names) {
      values.push_back(find_named(family.statistics, name, "statistic").of_object(object));
    }
    ++counts[values];
  }
  return counts;
}

// The counts of the values 0, 1, 2, ... of one statistic.
inline std::vector<std::int64_t> distribution(const Family& family, std::string_view name) {
  std::vector<std::int64_t> counts;
  for (const auto& [values, count] : joint_distribution(family, {name})) {
    counts.resize(values[0]);
    counts.push_back(count);
  }
  return counts;
}

}  // namespace rankwise::detail
