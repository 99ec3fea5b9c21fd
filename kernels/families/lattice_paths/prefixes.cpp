#include "kernels/families/dyck/bit_prefixes.hpp"
#include "kernels/families/lattice_paths/lattice_paths.hpp"
#include "kernels/methods/appending/appending_tree.hpp"

namespace rankwise::detail::lattice_paths {
namespace {

// Paths on which the symbol d rises by d - 1. Its children are those of paths with any number of up
// steps; its states serve the bounds for a given content too.
struct Steps {
  struct State {
    std::int64_t width;  // still to come
    std::int64_t rise;   // the most that the steps to come rise in all
    std::int64_t level = 0;
    Symbol last = 0;
  };

  State whole;
  Symbol level_width;
  bool rises_by_one;

  Steps(const Multiset& highest, Symbol width_of_level)
      : whole{.width = highest.size() + std::int64_t{highest.count_of(1)} * (width_of_level - 1),
              .rise = highest.count_of(0)},
        level_width(width_of_level),
        rises_by_one(highest.range().most <= 2) {}

  std::int64_t width_of(Symbol step) const { return step == 1 ? level_width : 1; }
  State start() const { return whole; }
  void append(State& state, Symbol step) const {
    state.width -= width_of(step);
    state.level += step - 1;
    state.rise -= std::max(step - 1, 0);
    if (rises_by_one) state.rise = std::min(state.rise, (state.width - state.level) / 2);
    state.last = step;
  }
  static Children children(const State& state) {
    if (state.width == 0) return {};
    return children_between(one_if(state.level == 0),
                            std::min<std::int64_t>(state.width - state.level, 2));
  }

  // The highest path rises at once, stays level, and falls at the end.
  Bounds later_area(const State& state) const {
    const std::int64_t top = state.level + state.rise;
    return {pairs_among(state.level), pairs_among(top) + (state.width - top) * top -
                                          (rises_by_one ? pairs_among(state.rise) : 0)};
  }
};
using StepsSoFar = Steps::State;

}  // namespace

void add_free_step_tree(Order& order, const Multiset& highest, Symbol level_width) {
  append_by(order, Steps(highest, level_width));
}

void add_step_bounds(std::vector<Statistic>& all, const Multiset& highest, Symbol level_width) {
  const Steps rule(highest, level_width);
  const auto level_after = [](const StepsSoFar& before, Symbol step) {
    return before.level + step - 1;
  };
  const auto later_height = [](const StepsSoFar& so_far) {
    return Bounds{0, so_far.level + so_far.rise};
  };
  bound_on_prefixes(all, "height", maximum_over(rule, level_after, later_height));
  const auto strip = [=](const StepsSoFar& before, Symbol step) {
    return level_after(before, step) * rule.width_of(step);
  };
  bound_on_prefixes(all, "area", sum_over(rule, strip, std::bind_front(&Steps::later_area, rule)));
  const auto is_return = [](const StepsSoFar& before, Symbol step) {
    return one_if(step == 0 && before.level == 1);
  };
  const auto later_returns = [](const StepsSoFar& so_far) {
    return Bounds{one_if(so_far.level > 0), one_if(so_far.level > 0) + so_far.rise};
  };
  bound_on_prefixes(all, "returns", sum_over(rule, is_return, later_returns));
}

void add_up_step_bounds(std::vector<Statistic>& all, const Multiset& highest, Symbol level_width) {
  const Steps rule(highest, level_width);
  const auto is_up = [](const StepsSoFar&, Symbol step) { return one_if(step == 2); };
  const auto later_ups = [](const StepsSoFar& so_far) { return Bounds{0, so_far.rise}; };
  bound_on_prefixes(all, "ups", sum_over(rule, is_up, later_ups));
  const auto is_peak = [](const StepsSoFar& before, Symbol step) {
    return one_if(before.last == 2 && step == 0);
  };
  const auto later_peaks = [](const StepsSoFar& so_far) {
    return Bounds{0, so_far.rise + one_if(so_far.last == 2)};
  };
  bound_on_prefixes(all, "peaks", sum_over(rule, is_peak, later_peaks));
}

Family with_ballot_prefixes(Symbol ones, Symbol zeros, Family family) {
  const dyck::LeadingOnes rule{.ones = ones, .zeros = zeros};
  append_by(family.orders.front(), rule);
  bound_on_prefixes(family.statistics, "height", rule.height());
  bound_on_prefixes(family.statistics, "peaks", rule.peaks());
  return family;
}

}  // namespace rankwise::detail::lattice_paths
