// The machines and folds of all subsets.

#include "kernels/families/subsets/subsets.hpp"
#include "kernels/methods/appending/rule_folds.hpp"

namespace rankwise::detail::subsets {
namespace {

// A bit for each element from n down, which is the default order and the code.
struct DescendingBits {
  using State = Symbol;  // the next element

  Symbol n;

  State start() const { return n; }
  static void append(State& element, Symbol) { --element; }
  static Children children(State element) {
    return element == 0 ? Children{} : children_between(0, 1);
  }

  static Symbol taken(State element, Symbol bit) { return bit * element; }
  static Bounds undecided(State element) { return {1, element}; }
};

// The elements themselves, for conditions on x.
struct GrowingSet {
  using State = Symbol;  // the last element

  Symbol n;

  static State start() { return 0; }
  static void append(State& last, Symbol element) { last = element; }
  Children children(State last) const { return children_between(last + 1, n); }
  static bool may_end(State) { return true; }

  static Symbol taken(State, Symbol element) { return element; }
  Bounds undecided(State last) const { return {last + 1, n}; }
};

// The sum of value(element), where up_to(m) bounds the sum over a subset of 1 to m exactly.
template <class Rule, class Value, class UpTo>
RuleFold sum_over_elements(const Rule& rule, const Value& value, const UpTo& up_to) {
  return sum_over(
      rule,
      [value](Symbol before, Symbol symbol) -> std::int64_t {
        const Symbol element = Rule::taken(before, symbol);
        return element == 0 ? 0 : value(element);
      },
      [rule, up_to](Symbol state) {
        const Bounds elements = rule.undecided(state);
        const Bounds all = up_to(elements.most);
        const Bounds decided = up_to(elements.least - 1);
        return Bounds{all.least - decided.least, all.most - decided.most};
      });
}

template <class Rule>
void give_subset_folds(Family& family, const Rule& rule, const std::optional<Weights>& weights) {
  const auto sizes = [](std::int64_t m) { return Bounds{0, m}; };
  give_fold(family, "size", sum_over_elements(rule, [](Symbol) { return 1; }, sizes));
  const auto sums = [](std::int64_t m) { return Bounds{0, pairs_among(m + 1)}; };
  give_fold(family, "sum", sum_over_elements(rule, std::identity(), sums));
  if (!weights) return;
  std::vector<Bounds> totals(1);
  for (const std::int64_t weight : *weights) {
    totals.push_back(totals.back());
    (weight < 0 ? totals.back().least : totals.back().most) += weight;
  }
  give_fold(family, "weight",
            sum_over_elements(
                rule, [each = *weights](Symbol element) { return each[element - 1]; },
                [totals](std::int64_t m) { return totals[m]; }));
}

}  // namespace

void add_subset_machines(Family& family, Symbol n, const std::optional<Weights>& weights) {
  family.machines.push_back(in_code(counting_machine(DescendingBits{n}), family.coding));
  give_subset_folds(family, DescendingBits{n}, weights);

  family.machines.push_back(appending_machine(GrowingSet{n}, MachineType::Sequence::none));
  give_subset_folds(family, GrowingSet{n}, weights);
  drop_machines_if_wide(family, n);
}

}  // namespace rankwise::detail::subsets
