// A partition as how often it has each part, from the largest possible down. A state then needs no
// cap on the next part, so there are n^2 log n edges where part by part there are n^3.

#include <cmath>

#include "kernels/families/partitions/partitions.hpp"
#include "kernels/methods/appending/rule_folds.hpp"

namespace rankwise::detail::partitions {
namespace {

struct Multiplicities {
  struct State {
    Symbol left;
    Symbol part;  // the one to be decided
  };

  Size size;

  State start() const { return {size.n, std::min(size.largest.value_or(size.n), size.n)}; }
  static void append(State& state, Symbol times) {
    state.left -= times * state.part;
    state.part = state.left == 0 ? 0 : state.part - 1;
  }
  Children children(State state) const {
    if (state.left == 0) return {};
    const bool must_occur = size.largest == state.part;
    return children_between(state.part == 1 ? state.left : one_if(must_occur),
                            state.left / state.part);
  }
};
using Undecided = Multiplicities::State;

}  // namespace

void add_multiplicity_machine(Family& family, Size size) {
  const Multiplicities rule{size};
  family.machines.push_back(counting_machine(rule));
  const auto parts_to_come = [](Undecided rest) {
    return Bounds{ceiling_of(rest.left, rest.part), rest.left};
  };
  const auto largest = [n = size.n](Undecided before, Symbol times) {
    return before.left == n && times > 0 ? before.part : 0;
  };
  const auto largest_to_come = [n = size.n](Undecided rest) {
    return Bounds{0, rest.left == n ? rest.part : 0};
  };
  give_fold(family, "parts",
            sum_over(rule, [](Undecided, Symbol times) { return times; }, parts_to_come));
  give_fold(family, "largest", sum_over(rule, largest, largest_to_come));
  give_fold(
      family, "dyson_rank",
      sum_over(
          rule, [=](Undecided before, Symbol times) { return largest(before, times) - times; },
          [=](Undecided rest) {
            const Bounds parts = parts_to_come(rest);
            return Bounds{-parts.most, largest_to_come(rest).most - parts.least};
          }));
  give_fold(family, "distinct_parts",
            sum_over(
                rule, [](Undecided, Symbol times) { return one_if(times > 0); },
                [](Undecided rest) {
                  const auto most = static_cast<Symbol>(std::sqrt(2.0 * rest.left));
                  return Bounds{one_if(rest.left > 0), std::min(most, rest.part)};
                }));
  give_fold(family, "odd_parts",
            sum_over(
                rule, [](Undecided before, Symbol times) { return before.part % 2 * times; },
                [](Undecided rest) { return Bounds{rest.left % 2, rest.left}; }));
  // It keeps the rows of the square so far, until no later part is long enough to add one.
  give_fold(family, "durfee",
            merging_fold(
                rule, Symbol{0},
                [](Symbol& rows, Undecided before, Symbol times) {
                  const Symbol added = std::min(times, before.part - rows);
                  rows = std::min(rows + added, before.part - 1);
                  return added;
                },
                [](Symbol rows, Undecided rest) {
                  return Bounds{0, std::clamp(rest.part - rows, 0, rest.left / (rows + 1))};
                }));
}

}  // namespace rankwise::detail::partitions
