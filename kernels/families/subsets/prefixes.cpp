// The trees of prefixes of combinations and compositions, and bounds on those and on subsets.

#include "kernels/base/lazy.hpp"
#include "kernels/families/subsets/subsets.hpp"
#include "kernels/methods/appending/appending_tree.hpp"

namespace rankwise::detail::subsets {
namespace {

struct AscendingElements {
  struct State {
    std::int64_t remaining;
    std::int64_t last;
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

BoundsMaker combination_weight_bounds(const Weights& weights, Choice choice) {
  const Lazy<LaterWeights> later([=] { return LaterWeights(weights, choice); });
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

// A subset's path is its bits from element n down. lower(m) bounds the sum over a subset of 1 to m.
template <class Value, class Lower>
BoundsMaker sum_over_bits(Symbol n, const Value& value, const Lower& lower) {
  return sum_along_path(
      [=](ObjectView bits) -> std::int64_t {
        return bits.back() * value(n + 1 - std::ssize(bits));
      },
      [=](ObjectView bits) { return lower(n - std::ssize(bits)); });
}

struct Shares {
  struct State {
    std::int64_t remaining;
    std::int64_t left;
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
  const AscendingElements rule{choice};
  append_by(family.orders.front(), rule, Prefixes::Trend::increasing);
  const auto element = [](const ElementsSoFar&, Symbol next) { return next; };
  const auto later_sum = [n = choice.n](const ElementsSoFar& so_far) {
    const auto [count, last] = so_far;
    return Bounds{count * (last + 1) + pairs_among(count), count * n - pairs_among(count)};
  };
  bound_on_prefixes(family.statistics, "sum", sum_over(rule, element, later_sum));
  const auto gap = [](const ElementsSoFar& before, Symbol next) {
    return before.last == 0 ? 0 : next - before.last;
  };
  const auto later_gap = [n = choice.n](const ElementsSoFar& so_far) {
    return Bounds{0, so_far.remaining == 0 ? 0 : n - so_far.last - so_far.remaining + 1};
  };
  bound_on_prefixes(family.statistics, "largest_gap", maximum_over(rule, gap, later_gap));
  if (weights && choice.k <= choice.n) {
    bound_on_prefixes(family.statistics, "weight", combination_weight_bounds(*weights, choice));
  }
}

void add_subset_bounds(std::vector<Statistic>& all, Symbol n,
                       const std::optional<Weights>& weights) {
  bound_on_prefixes(
      all, "size",
      sum_over_bits(
          n, [](std::int64_t) { return 1; }, [](std::int64_t m) { return Bounds{0, m}; }));
  bound_on_prefixes(all, "sum", sum_over_bits(n, std::identity(), [](std::int64_t m) {
                      return Bounds{0, pairs_among(m + 1)};
                    }));
  if (!weights) return;
  std::vector<Bounds> lower(1);
  for (const std::int64_t weight : *weights) {
    lower.push_back(lower.back());
    (weight < 0 ? lower.back().least : lower.back().most) += weight;
  }
  bound_on_prefixes(all, "weight",
                    sum_over_bits(
                        n, [each = *weights](std::int64_t element) { return each[element - 1]; },
                        [lower](std::int64_t m) { return lower[m]; }));
}

void add_composition_prefixes(Family& family, Symbol n, Symbol k) {
  const Shares rule{{.remaining = k, .left = n}};
  append_by(family.orders.front(), rule);
  const auto part = [](const Shares::State&, Symbol next) { return next; };
  const auto later_largest = [](const Shares::State& state) {
    return Bounds{ceiling_of(state.left, state.remaining), state.left};
  };
  bound_on_prefixes(family.statistics, "largest", maximum_over(rule, part, later_largest));
  const auto is_zero = [](const Shares::State&, Symbol next) { return one_if(next == 0); };
  const auto later_zeros = [](const Shares::State& state) {
    return Bounds{std::max<std::int64_t>(state.remaining - state.left, 0),
                  state.remaining - one_if(state.left > 0)};
  };
  bound_on_prefixes(family.statistics, "zeros", sum_over(rule, is_zero, later_zeros));
}

}  // namespace rankwise::detail::subsets
