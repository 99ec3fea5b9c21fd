#include "engine/prune/prefix_search.hpp"

#include <utility>

#include "engine/prune/depth_first_search.hpp"
#include "engine/prune/lane_search.hpp"
#include "kernels/tiles/instruction_set.hpp"

namespace rankwise::detail {
namespace {

// Whether the objects are all the words of their length that follow the trend, in ascending order.
bool has_every_word(const Family& family, const Order& order, PrefixTree& tree) {
  if (!order.prefixes.appends || !order.ranked() || family.length.spread() != 0) return false;
  Children top;
  tree.open({}, top);
  if (top.kind != Kind::range || top.descending) return false;
  const std::uint64_t values = family.numbers.spread() + 1;
  const std::uint64_t length = family.length.most;
  switch (order.prefixes.trend) {
    case Prefixes::Trend::distinct:
      return family.count() == binomial(values, length) * factorial(length);
    case Prefixes::Trend::increasing: return family.count() == binomial(values, length);
    default: return false;
  }
}

// With one lane, a step is slower than the Sifter, though still quicker than interval arithmetic.
bool has_vectors() {
  const std::string set = current_instruction_set();
  return set != "scalar";
}

}  // namespace

std::unique_ptr<PrefixSearch> search_prefixes(const Program& program, const Order& order,
                                              const Pruning& pruning,
                                              const std::int64_t* worst_key) {
  const Family& family = program.family();
  if (pruning.objective || order.prefixes.trend == Prefixes::Trend::none)
    return search_depth_first(program, order, pruning, worst_key, false);
  auto tree = order.prefixes.make_tree([](std::string_view) { return Bounds::any(); });
  const bool is_plain = has_every_word(family, order, *tree);
  if (is_plain && (has_vectors() || !pruning.bounded.empty())) {
    if (auto plan = LanePlan::of(program, order.prefixes.trend, pruning))
      return search_in_lanes(family, std::move(tree), std::move(*plan), pruning.uses_all);
  }
  return search_depth_first(program, order, pruning, worst_key,
                            is_plain && pruning.bounded.empty());
}

}  // namespace rankwise::detail
