#include "engine/verify/merged_check.hpp"

#include <algorithm>

#include "engine/merge/merged_tables.hpp"

namespace rankwise::detail {

std::vector<std::string> mergeable_statistics(const Family& family) {
  constexpr std::uint64_t kWidestTable = 1 << 16;
  std::vector<std::string> names;
  for (const Statistic& statistic : family.statistics) {
    const bool folds =
        std::ranges::any_of(statistic.folds, [](const auto& make) { return !!make; });
    if (folds && statistic.of_tile && statistic.unavailable.empty() &&
        statistic.bounds.spread() < kWidestTable)
      names.push_back(statistic.name);
  }
  return names;
}

std::optional<std::map<std::int64_t, BigInt>> merged_distribution(
    const Family& family, const std::string& statistic) try {
  constexpr std::size_t kMostBytes = std::size_t{64} << 20;
  Program program(family);
  const auto where =
      family.within.empty() ? std::nullopt : std::optional(program.add(family.within));
  MergedTables tables(program, where, {{program.add(statistic)}}, {.bytes = kMostBytes});
  while (!tables.is_done()) tables.advance();
  const Histogram table = tables.histogram(0);
  std::map<std::int64_t, BigInt> counts;
  for (std::size_t bin = 0; bin < table.values.size(); ++bin)
    counts[table.values[bin]] = table.count(bin);
  return counts;
} catch (const CannotMerge&) {
  return std::nullopt;
}

std::optional<BigInt> count_members_plainly(const Family& whole, const std::string& condition) {
  constexpr std::uint64_t kMostObjects = 10'000'000;
  const Order& order = whole.order();
  const BigInt positions = whole.positions(order);
  if (order.ranked() && positions > kMostObjects) return std::nullopt;
  Program program(whole);
  const Program::Id test = program.add(condition);
  std::uint64_t objects = 0;
  std::uint64_t members = 0;
  for (BigInt start = 0; start < positions && (start == 0 || !order.ranked()); ++start) {
    const auto cursor = order.steps.cursor(start);
    while (const std::optional<ObjectView> object = cursor->next()) {
      if (++objects > kMostObjects) return std::nullopt;
      members += program.evaluate(test, *object) != 0 ? 1 : 0;
    }
  }
  return members;
}

}  // namespace rankwise::detail
