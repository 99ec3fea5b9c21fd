#include <cmath>

#include "kernels/families/partitions/partitions.hpp"
#include "kernels/methods/appending/appending_tree.hpp"

namespace rankwise::detail::partitions {
namespace {

struct DescendingParts {
  struct State {
    Symbol left;
    Symbol cap;  // on the next part
    Symbol parts;
    Symbol first;
  };

  Size size;

  State start() const { return {size.n, size.largest.value_or(size.n), 0, 0}; }
  static void append(State& state, Symbol part) {
    state = {state.left - part, part, state.parts + 1, std::max(state.first, part)};
  }
  Children children(const State& state) const {
    if (state.left == 0) return {};
    return {.kind = Children::Kind::range,
            .least = state.parts == 0 ? size.largest.value_or(1) : 1,
            .most = std::min(state.left, state.cap),
            .descending = true};
  }
};
using PartsSoFar = DescendingParts::State;

Bounds all_parts(const PartsSoFar& so_far) {
  return {so_far.parts + ceiling_of(so_far.left, so_far.cap), so_far.parts + so_far.left};
}

Bounds first_part(const PartsSoFar& so_far) {
  return so_far.parts == 0 ? Bounds{0, so_far.cap} : Bounds{so_far.first, so_far.first};
}

Bounds first_less_parts(const PartsSoFar& so_far) {
  const Bounds first = first_part(so_far);
  const Bounds parts = all_parts(so_far);
  return {first.least - parts.most, first.most - parts.least};
}

// The smallest j different parts sum to j (j + 1) / 2.
Bounds later_distinct_parts(const PartsSoFar& so_far) {
  if (so_far.left == 0) return {};
  const auto most = static_cast<std::int64_t>((std::sqrt(8.0 * so_far.left + 1) - 1) / 2);
  if (so_far.parts == 0) return {1, most};
  return {one_if(so_far.left % so_far.cap != 0), std::min<std::int64_t>(most, so_far.cap - 1)};
}

Bounds later_durfee_rows(const PartsSoFar& so_far) {
  return {0, std::clamp(so_far.cap - so_far.parts, 0, so_far.left / (so_far.parts + 1))};
}

}  // namespace

Family with_prefixes(Size size, Family family) {
  const DescendingParts rule{size};
  append_by(family.orders.front(), rule, Prefixes::Trend::not_increasing);
  std::vector<Statistic>& all = family.statistics;
  bound_on_prefixes(all, "parts", bounds_by_state(rule, all_parts));
  bound_on_prefixes(all, "largest", bounds_by_state(rule, first_part));
  bound_on_prefixes(all, "dyson_rank", bounds_by_state(rule, first_less_parts));
  const auto is_new = [](const PartsSoFar& before, Symbol part) {
    return one_if(before.parts == 0 || part < before.cap);
  };
  bound_on_prefixes(all, "distinct_parts", sum_over(rule, is_new, later_distinct_parts));
  const auto is_odd = [](const PartsSoFar&, Symbol part) { return part % 2; };
  const auto later_odd = [](const PartsSoFar& so_far) {
    return Bounds{so_far.cap == 1 ? so_far.left : so_far.left % 2, so_far.left};
  };
  bound_on_prefixes(all, "odd_parts", sum_over(rule, is_odd, later_odd));
  const auto is_in_square = [](const PartsSoFar& before, Symbol part) {
    return one_if(part > before.parts);
  };
  bound_on_prefixes(all, "durfee", sum_over(rule, is_in_square, later_durfee_rows));
  return family;
}

}  // namespace rankwise::detail::partitions
