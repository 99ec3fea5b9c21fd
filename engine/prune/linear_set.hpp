#pragma once

// One all_different of terms x[later] + rest, where the rest is known by the time x[later] is
// placed. A search keeps the set of the values taken so far, and shifting that by a term's rest
// gives the next numbers that would repeat one.
//
// A set is cumulative if each index has all the rests of the one before, as when the terms range
// over all pairs. What barred a number then bars every later one, so a node inherits that from its
// parent, and its rests too, and looks only at the terms that are new.

#include <algorithm>
#include <iterator>
#include <vector>

#include "engine/prune/pruning.hpp"

namespace rankwise::detail {

struct LinearSet {
  using Terms = std::vector<Pruning::Linear>;

  LinearSet(const Pruning& pruning, std::size_t set, Bounds numbers, std::size_t longest)
      : terms(longest + 2), new_terms(longest + 2), doubled(longest + 2) {
    for (std::size_t index = 1; index <= longest; ++index) {
      for (const Pruning::Linear& term : pruning.linear[index]) {
        if (term.set == set) (term.earlier == index ? doubled : terms)[index].push_back(term);
      }
      std::ranges::sort(terms[index]);
      is_cumulative = is_cumulative && std::ranges::includes(terms[index], terms[index - 1]);
      std::ranges::set_difference(terms[index], terms[index - 1],
                                  std::back_inserter(new_terms[index]));
      for (const Pruning::Linear& term : new_terms[index])
        rests = rests.hull(rests_of(term, numbers));
    }
    is_cumulative = is_cumulative && !terms[longest].empty();
  }

  static Bounds rests_of(const Pruning::Linear& term, Bounds numbers) {
    const std::int64_t first = term.offset + term.sign * numbers.least;
    const std::int64_t last = term.offset + term.sign * numbers.most;
    return {std::min(first, last), std::max(first, last)};
  }

  std::vector<Terms> terms;      // by `later`
  std::vector<Terms> new_terms;  // those that the index before has not
  std::vector<Terms> doubled;    // which have no such rest, and are checked once they are placed
  Bounds rests{INT64_MAX, INT64_MIN};
  bool is_cumulative = true;
};

}  // namespace rankwise::detail
