// The trees of prefixes, machines and folds of combinations and compositions.

#include "kernels/base/lazy.hpp"
#include "kernels/families/subsets/subsets.hpp"
#include "kernels/methods/appending/rule_folds.hpp"

namespace rankwise::detail::subsets {
namespace {

struct AscendingElements {
  struct State {
    Symbol remaining;
    Symbol last;
  };

  Choice choice;

  State start() const { return {choice.k, 0}; }
  static void append(State& state, Symbol element) { state = {state.remaining - 1, element}; }
  Children children(const State& state) const {
    if (state.remaining == 0) return {};
    return children_between(state.last + 1, choice.n - state.remaining + 1);
  }
};
using ElementsSoFar = AscendingElements::State;

// The same sets, as a bit for each element from 1 up. Its states have two edges, and not n. They
// are those of AscendingElements, where `last` is the last element decided.
struct ElementBits {
  using State = ElementsSoFar;

  Choice choice;

  State start() const { return {choice.k, 0}; }
  static void append(State& state, Symbol bit) { state = {state.remaining - bit, state.last + 1}; }
  Children children(const State& state) const {
    if (state.remaining == 0) return {};
    return children_between(one_if(state.last + state.remaining == choice.n), 1);
  }
};

// The weight of part of a combination need not fit 64 bits, though the whole does.
__extension__ using WideWeight = __int128;

// The least and greatest weight of so many elements above a given one. They are exact where a table
// of them is small, and else that many times the extreme weight there.
class LaterWeights {
 public:
  struct Range {
    WideWeight least = 0;
    WideWeight most = 0;
  };

  LaterWeights(const Weights& weights, Choice choice)
      : choice_(choice), spare_(choice.n - choice.k) {
    constexpr std::int64_t kMostTabled = 1 << 20;
    if ((choice.k + 1) * (spare_ + 1) > kMostTabled) {
      extremes_.resize(choice.n + 1, {weights.back(), weights.back()});
      for (Symbol last = choice.n; last-- > 0;) {
        extremes_[last] = extremes_[last + 1].hull({weights[last], weights[last]});
      }
      return;
    }
    table_.resize((choice.k + 1) * (spare_ + 1));
    for (std::int64_t count = 1; count <= choice.k; ++count) {
      for (std::int64_t last = choice.n - count; last >= choice.k - count; --last) {
        const Range rest = table_[index(count - 1, last + 1)];
        Range range{rest.least + weights[last], rest.most + weights[last]};
        if (last + count < choice.n) {
          const Range without = table_[index(count, last + 1)];
          range = {std::min(range.least, without.least), std::max(range.most, without.most)};
        }
        table_[index(count, last)] = range;
      }
    }
  }

  Range of(std::int64_t count, std::int64_t last) const {
    if (extremes_.empty()) return table_[index(count, last)];
    return {WideWeight{count} * extremes_[last].least, WideWeight{count} * extremes_[last].most};
  }

 private:
  std::size_t index(std::int64_t count, std::int64_t last) const {
    return count * (spare_ + 1) + choice_.n - count - last;
  }

  Choice choice_;
  std::int64_t spare_;
  std::vector<Range> table_;
  std::vector<Bounds> extremes_;
};

BoundsMaker wide_weight_bounds(const Weights& weights, Choice choice,
                               const Lazy<LaterWeights>& later) {
  const auto narrowed = [](WideWeight weight) {
    return static_cast<std::int64_t>(
        std::clamp<WideWeight>(weight, Bounds::any().least, Bounds::any().most));
  };
  return along_path(
      WideWeight{0}, [weights](WideWeight& sum, ObjectView set) { sum += weights[set.back() - 1]; },
      [=](WideWeight sum, ObjectView set) {
        const auto [least, most] =
            later->of(choice.k - std::ssize(set), set.empty() ? 0 : set.back());
        return Bounds{narrowed(sum + least), narrowed(sum + most)};
      });
}

bool partial_sums_fit(const Weights& weights, Choice choice) {
  return std::ranges::all_of(weights, [k = WideWeight{choice.k}](std::int64_t weight) {
    return k * weight >= Bounds::any().least && k * weight <= Bounds::any().most;
  });
}

// taken(state before, symbol) is the element that a step takes, or 0.
template <class Rule, class Taken>
void give_sum_folds(Family& family, const Rule& rule, Taken taken,
                    const std::optional<Weights>& weights, const Lazy<LaterWeights>& later) {
  const auto later_sum = [n = rule.choice.n](ElementsSoFar so_far) {
    const std::int64_t count = so_far.remaining;
    return Bounds{count * (so_far.last + 1) + pairs_among(count), count * n - pairs_among(count)};
  };
  give_fold(family, "sum", sum_over(rule, taken, later_sum));
  if (!weights || rule.choice.k > rule.choice.n || !partial_sums_fit(*weights, rule.choice)) return;
  const auto weight = [taken, each = *weights](ElementsSoFar before, Symbol symbol) {
    const Symbol element = taken(before, symbol);
    return element == 0 ? 0 : each[element - 1];
  };
  const auto later_weight = [later](ElementsSoFar so_far) {
    const auto [least, most] = later->of(so_far.remaining, so_far.last);
    return Bounds{static_cast<std::int64_t>(least), static_cast<std::int64_t>(most)};
  };
  give_fold(family, "weight", sum_over(rule, weight, later_weight));
}

struct Shares {
  struct State {
    Symbol remaining;
    Symbol left;
  };

  State whole;

  State start() const { return whole; }
  static void append(State& state, Symbol part) {
    state = {state.remaining - 1, state.left - part};
  }
  static Children children(const State& state) {
    if (state.remaining == 0) return {};
    return children_between(state.remaining == 1 ? state.left : 0, state.left);
  }
};

}  // namespace

void add_combination_prefixes(Family& family, Choice choice,
                              const std::optional<Weights>& weights) {
  const Lazy<LaterWeights> later(
      [choice, each = weights.value_or(Weights{})] { return LaterWeights(each, choice); });
  const ElementBits bits{choice};
  family.machines.push_back(counting_machine(bits));
  give_sum_folds(
      family, bits, [](ElementsSoFar before, Symbol bit) { return bit * (before.last + 1); },
      weights, later);

  const AscendingElements rule{choice};
  append_by(family, rule, Prefixes::Trend::increasing);
  give_sum_folds(family, rule, [](ElementsSoFar, Symbol next) { return next; }, weights, later);
  const auto gap = [](const ElementsSoFar& before, Symbol next) {
    return before.last == 0 ? 0 : next - before.last;
  };
  const auto later_gap = [n = choice.n](const ElementsSoFar& so_far) {
    return Bounds{0, so_far.remaining == 0 ? 0 : n - so_far.last - so_far.remaining + 1};
  };
  give_fold(family, "largest_gap", maximum_over(rule, gap, later_gap));
  if (choice.k > choice.n) {
    remove_all_paths(family);
  } else if (weights && !partial_sums_fit(*weights, choice)) {
    bound_on_prefixes(family.statistics, "weight", wide_weight_bounds(*weights, choice, later));
  }
  drop_machines_if_wide(family, choice.n);
}

void add_composition_prefixes(Family& family, Symbol n, Symbol k) {
  const Shares rule{{.remaining = k, .left = n}};
  append_by(family, rule);
  const auto part = [](const Shares::State&, Symbol next) { return next; };
  const auto later_largest = [](const Shares::State& state) {
    return Bounds{ceiling_of(state.left, state.remaining), state.left};
  };
  give_fold(family, "largest", maximum_over(rule, part, later_largest));
  const auto is_zero = [](const Shares::State&, Symbol next) { return one_if(next == 0); };
  const auto later_zeros = [](const Shares::State& state) {
    return Bounds{std::max<std::int64_t>(state.remaining - state.left, 0),
                  state.remaining - one_if(state.left > 0)};
  };
  give_fold(family, "zeros", sum_over(rule, is_zero, later_zeros));
  if (k == 0 && n > 0) remove_all_paths(family);
  drop_machines_if_wide(family, n);
}

}  // namespace rankwise::detail::subsets
