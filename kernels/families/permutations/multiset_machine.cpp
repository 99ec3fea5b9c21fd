// The machine and folds of a multiset's arrangements.

#include "kernels/families/permutations/arrangements.hpp"
#include "kernels/methods/appending/rule_folds.hpp"

namespace rankwise::detail::permutations {
namespace {

using Unplaced = Arrangements::State;

std::int64_t unplaced_below(const Unplaced& state, std::size_t kind) {
  return std::reduce(state.counts.begin(),
                     state.counts.begin() + static_cast<std::ptrdiff_t>(kind));
}

std::int64_t unequal_unplaced_pairs(const Unplaced& state) {
  std::int64_t pairs = pairs_among(state.remaining);
  for (const Symbol copies : state.counts) pairs -= pairs_among(copies);
  return pairs;
}

// The sum over descents of 1, or of their positions. It keeps the kind just above the largest
// unplaced symbol that would make one, so that last symbols which act alike merge.
RuleFold fold_of_falls(const Arrangements& rule, bool by_position) {
  const std::int64_t n = rule.content.size();
  return merging_fold(
      rule, Symbol{0},
      [=](Symbol& limit, const Unplaced& before, Symbol symbol) -> std::int64_t {
        const auto kind = static_cast<Symbol>(rule.content.kind_of(symbol));
        const bool falls = kind < limit;
        for (limit = kind; limit > 0 && before.counts[limit - 1] == 0;) --limit;
        return falls && by_position ? n - before.remaining : one_if(falls);
      },
      [=](Symbol limit, const Unplaced& state) {
        if (state.remaining == 0) return Bounds{};
        const std::int64_t at = n - state.remaining;
        const std::int64_t forced = one_if(limit > 0);
        const std::int64_t inside = state.remaining - std::ranges::max(state.counts);
        if (!by_position) return Bounds{forced, forced + inside};
        return Bounds{forced * at, forced * at + inside * (n - 1) - pairs_among(inside)};
      });
}

}  // namespace

void add_multiset_machine(Family& family, const Multiset& content) {
  if (!lists_fit(std::ssize(content.symbols), std::ssize(content.symbols))) return;
  const Arrangements rule{content};
  family.machines.push_back(appending_machine(rule));
  const auto inverted = [content](NoState, const Unplaced& before, Symbol symbol) {
    return unplaced_below(before, content.kind_of(symbol));
  };
  const auto later_inverted = [](NoState, const Unplaced& state) {
    return Bounds{0, unequal_unplaced_pairs(state)};
  };
  give_fold(family, "inversions", merging_fold(rule, NoState{}, inverted, later_inverted));
  give_fold(family, "descents", fold_of_falls(rule, false));
  give_fold(family, "major_index", fold_of_falls(rule, true));
}

}  // namespace rankwise::detail::permutations
