// Finishes the head's openings in each lane, by one backtracking search for a vector of tails.

#include "kernels/families/permutations/pattern.hpp"
#include "kernels/families/permutations/prefix.hpp"
#include "kernels/tiles/fold-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::permutations)

// A tail's i-th smallest value becomes 2i + 1, which leaves the even numbers for the head's.
template <class V>
class TailSearch {
  using Mask = typename V::Mask;

 public:
  TailSearch(const Tile& tile, const Pattern* pattern, const Pattern::Openings* openings,
             bool wanted)
      : pattern_(*pattern),
        openings_(*openings),
        ranks_(tile),
        rank_of_(ranks_.view()),
        first_symbol_(TailValues(tile).first_symbol()),
        wanted_(wanted) {}

  HWY_INLINE V of_tails(V* rows, std::size_t depth) const {
    if (ranks_.needed()) rank_of_.replace(rows, depth);
    for (std::size_t i = 0; i < depth; ++i) rows[i] += rows[i] + (1 - 2 * first_symbol_);
    V slots[Pattern::kSlots];
    slots[Pattern::kFloor] = 0;
    slots[Pattern::kCeiling] = 2 * static_cast<std::int64_t>(depth);
    Mask avoiding = V(0) == V(0);
    for (const Pattern::Opening& opening : openings_.undecided) {
      for (std::size_t i = 0; i < opening.matched; ++i) slots[i] = 2 * opening.gaps[i];
      avoiding = avoiding & !finishes(slots, opening.matched, rows, rows + depth, avoiding);
      if (!avoiding.any()) break;
    }
    return choose(avoiding, wanted_ ? 0 : 1, wanted_ ? 1 : 0);
  }

 private:
  // Tells a lane's candidates for an entry by one subtraction and one comparison.
  struct Window {
    V lower;
    V width;

    HWY_INLINE Window(const Pattern::Entry& entry, const V* slots, Mask lanes)
        : lower(slots[entry.lower]), width(where(lanes, slots[entry.upper] - lower)) {}
    HWY_INLINE Mask admits(V value) const { return value - lower < width; }
  };

  // Those of `lanes` whose rows, from `row` on, match the remaining entries: at least two.
  Mask finishes(V* slots, std::size_t matched, const V* row, const V* end, Mask lanes) const {
    const std::size_t later = pattern_.size() - matched - 1;
    const Window window(pattern_[matched], slots, lanes);
    Mask found = V(0) == V(1);
    for (; row + later < end; ++row) {
      const Mask fitting = window.admits(*row) & !found;
      slots[matched] = *row;
      if (later == 1) {
        const Window last(pattern_[matched + 1], slots, fitting);
        for (const V* other = row + 1; other < end; ++other) found = found | last.admits(*other);
      } else if (fitting.any()) {
        found = found | finishes(slots, matched + 1, row + 1, end, fitting);
      }
    }
    return found;
  }

  const Pattern& pattern_;
  const Pattern::Openings& openings_;
  TailRanks ranks_;
  Lookup<V> rank_of_;
  std::int64_t first_symbol_;
  bool wanted_;
};

void match_tile(const Pattern& pattern, bool wanted, const Tile& tile, Column& column) {
  const Pattern::Openings openings = pattern.openings(tile);
  if (openings.every_tail_finishes) {
    column.fill(tile.size, wanted ? 1 : 0);
  } else {
    run_in_lanes<Comparing<TailSearch>::In>(tile, column, &pattern, &openings, wanted);
  }
}

PatternKernel pattern_kernel() { return match_tile; }

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::permutations, pattern_kernel)
