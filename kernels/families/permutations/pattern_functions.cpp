// The pattern functions of any family, with what permutations add: folds, and for classical
// patterns a kernel and a sieve.

#include <algorithm>

#include "kernels/base/error.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/permutations/machines.hpp"
#include "kernels/families/permutations/pattern.hpp"
#include "kernels/families/permutations/pattern_sieve.hpp"
#include "kernels/families/permutations/permutations.hpp"
#include "kernels/families/permutations/threats.hpp"
#include "kernels/structures/patterns/statistics.hpp"

namespace rankwise::detail::permutations {
namespace {

void any_in_lanes(PatternKernel kernel, const std::vector<Pattern>& set, bool wanted,
                  const Tile& tile, Column& column) {
  kernel(set.front(), wanted, tile, column);
  if (set.size() == 1) return;
  Column other(column.bounds(), column.width());
  for (const Pattern& pattern : std::span(set).subspan(1)) {
    kernel(pattern, wanted, tile, other);
    with_lane_type(column.width(), [&]<class T>(T) {
      T* const all = column.lanes<T>();
      std::transform(all, all + tile.size, other.lanes<T>(), all,
                     [wanted](T a, T b) -> T { return wanted ? a | b : a & b; });
    });
  }
}

Statistic with_fold(const std::vector<patterns::WordPattern>& set, patterns::Question question,
                    Symbol n) {
  Statistic statistic = word_statistic(set, question, {n, n}, {0, n});
  statistic.folds = pattern_folds(set, question, statistic.bounds, n);
  return statistic;
}

Statistic pattern_statistic(Symbol n, PatternKernel kernel, bool wanted, std::string_view text) {
  constexpr int kCost = 8;
  using patterns::WordPattern;
  const std::vector<WordPattern> set = patterns::read_patterns(text);
  if (std::ranges::any_of(set, &WordPattern::has_ties)) {
    refuse("{} is not a pattern of permutations: it holds an entry twice", quote(text));
  }
  Statistic statistic =
      with_fold(set, wanted ? patterns::Question::contains : patterns::Question::avoids, n);
  if (!std::ranges::all_of(set, &WordPattern::is_classical)) return statistic;

  std::vector<Pattern> classical;
  classical.reserve(set.size());
  for (const WordPattern& pattern : set) classical.emplace_back(pattern.entries);
  statistic.of_object = [=](ObjectView x) {
    return std::ranges::any_of(classical, [&](const Pattern& each) { return each.occurs_in(x); }) ==
                   wanted
               ? 1
               : 0;
  };
  statistic.make_batch_function = nullptr;
  statistic.of_tile = std::bind_front(any_in_lanes, kernel, classical, wanted);
  statistic.cost = kCost * static_cast<int>(set.size());
  if (n <= kLargestSieved && Threats::can_follow(set, n)) {
    statistic.make_sieve = std::bind_front(avoidance_sieve, set, n);
    statistic.sieved_value = wanted ? 0 : 1;
  }
  return statistic;
}

}  // namespace

std::vector<StatisticFunction> pattern_functions(Symbol n) {
  // The kernel is chosen with the family's others, so all use one instruction set.
  const PatternKernel kernel = pattern_kernel();
  return {{.name = "contains",
           .definition = "1 if some subsequence is in the same relative order as the pattern, else "
                         "0. A pattern of more than 9 entries takes commas.",
           .example_argument = "1324",
           .make = std::bind_front(pattern_statistic, n, kernel, true)},
          {.name = "avoids",
           .definition = "1 if the permutation does not contain the pattern, else 0.",
           .example_argument = "1324",
           .make = std::bind_front(pattern_statistic, n, kernel, false)},
          {.name = "occurrences",
           .definition = "The number of times that the pattern occurs.",
           .example_argument = "consecutive(132)",
           .make = [n](std::string_view text) {
             return with_fold(patterns::read_patterns(text), patterns::Question::occurrences, n);
           }}};
}

}  // namespace rankwise::detail::permutations
