// The backlog code of Schröder trees, from their coloured binary trees. Binary node j is the gap
// between leaves j and j + 1, and belongs to the inner node where their paths part. The code has a
// symbol for each gap, so an inner node's symbol comes after one for each gap before its first
// leaf, and one for each later gap of its ancestors. The second number is its backlog.

#include "kernels/families/plane_trees/schroder.hpp"
#include "kernels/methods/recoding/recode-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::plane_trees::schroder)

// How many of these are at most `least`, and at most all before them.
HWY_INLINE CodeRow new_lows(CodeRow least, std::span<const CodeRow> values) {
  CodeRow count = 0;
  for (const CodeRow value : values) {
    least = min(least, value);
    count += least == value;
  }
  return count;
}

// Of each gap's inner node, from 1: a level for each left link above it, and for each black one.
HWY_INLINE void find_levels(std::span<const CodeRow> colored, std::span<CodeRow> levels) {
  const std::size_t n = colored.size();
  CodeRow depths[kDeepestTail];
  for (std::size_t gap = 0; gap < n; ++gap)
    depths[gap] = min(colored[gap], colored[gap] - CodeRow(kWhite));
  for (std::size_t gap = 0; gap < n; ++gap) {
    CodeRow level = new_lows(depths[gap], {depths + gap + 1, depths + n}) + 1;
    CodeRow least = depths[gap];
    for (std::size_t earlier = gap; earlier-- > 0;) {
      level += less_small(colored[earlier], least);
      least = min(least, depths[earlier]);
    }
    levels[gap] = level;
  }
}

HWY_INLINE void write_backlogs(std::span<const CodeRow> colored, std::span<CodeRow> code) {
  const std::size_t n = colored.size();
  CodeRow levels[kDeepestTail];
  find_levels(colored, {levels, n});
  for (CodeRow& symbol : code) symbol = 0;
  for (std::size_t gap = 0; gap < n; ++gap) {
    const CodeRow level = levels[gap];
    CodeRow first_leaf = 0;
    CodeRow level_before = 0;
    CodeRow leaf = 0;
    for (std::size_t earlier = 0; earlier < gap; ++earlier) {
      const CodeRow::Mask is_below = less_small(level, levels[earlier]);
      first_leaf = choose(is_below, first_leaf, leaf = leaf + 1);
      level_before = choose(is_below, level_before, levels[earlier]);
    }
    const CodeRow backlog = new_lows(level - CodeRow(1), {levels + gap + 1, levels + n});
    const CodeRow if_first_gap = where(level_before != level, backlog + 1);
    CodeRow place = first_leaf + backlog;
    for (CodeRow& symbol : code) {
      symbol += where(place == 0, if_first_gap);
      place -= CodeRow(1);
    }
  }
}

void backlogs_of_colored_depths(const Tile& from, TailTable& to, std::size_t lane) {
  recode<write_backlogs>(from, to, lane);
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::plane_trees::schroder, backlogs_of_colored_depths)
