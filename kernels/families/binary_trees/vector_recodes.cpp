// The levels of binary trees in lanes, from other codes.

#include "kernels/families/binary_trees/binary_trees.hpp"
#include "kernels/methods/recoding/recode-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::binary_trees)

// The forest grows at its front. A node whose level in the dual is d leaves the last d trees alone,
// and takes the others as its children. So a node sinks whenever d is at most the number of trees
// after its own, which then becomes d.
HWY_INLINE void levels_of_dual(std::span<const CodeRow> dual, std::span<CodeRow> levels) {
  const std::size_t n = dual.size();
  for (std::size_t born = 0; born < n; ++born) {
    CodeRow after = dual[born];
    CodeRow level = 0;
    for (const CodeRow left_alone : dual.subspan(born + 1)) {
      after = min(after, left_alone);
      level += after == left_alone;
    }
    levels[n - 1 - born] = level;
  }
}

// The runs of `)` are the twin's runs of `(` in reverse, less each `(` at level 0. So the `)`
// before node j are the twin's other `(` that follow at least n - 1 - j of its `)`.
HWY_INLINE void levels_of_twin(std::span<const CodeRow> twin, std::span<CodeRow> levels) {
  const std::int64_t n = std::ssize(twin);
  CodeRow closed_and_one[kDeepestTail];
  for (std::int64_t i = 0; i < n; ++i)
    closed_and_one[i] = where(twin[i] != 0, CodeRow(i + 1) - twin[i]);
  for (std::int64_t node = 0; node < n; ++node) {
    const CodeRow fewest = n - 1 - node;
    CodeRow level = node;
    for (std::int64_t i = n - node; i < n; ++i) level -= less_small(fewest, closed_and_one[i]);
    levels[node] = level;
  }
}

// A node at right depth d takes the trees from number d on as its children. It goes into the list
// at the start of that tree, and all after it go one level down.
HWY_INLINE void levels_of_right_depths(std::span<const CodeRow> depths, std::span<CodeRow> levels) {
  const CodeRow zero = 0;
  for (std::size_t size = 0; size < depths.size(); ++size) {
    const CodeRow depth = depths[size];
    CodeRow trees = zero;
    CodeRow moved = zero;  // what the next place gets, if it is at or after the new node
    for (CodeRow& place : levels.first(size)) {
      const CodeRow level = place;
      trees += level == zero;
      const CodeRow::Mask moves = less_small(depth, trees);
      place = choose(moves, moved, level);
      moved = where(moves, level + 1);
    }
    levels[size] = moved;
  }
}

HWY_INLINE void levels_of_left_sizes(std::span<const CodeRow> sizes, std::span<CodeRow> levels) {
  CodeRow last_below[kDeepestTail];
  CodeRow before = -1;
  for (std::size_t node = 0; node < sizes.size(); ++node, before += 1) {
    CodeRow level = 0;
    for (std::size_t i = 0; i < node; ++i) level += less_small(before, last_below[i]);
    levels[node] = level;
    last_below[node] = before + 1 + sizes[node];
  }
}

Recodes recodes() {
  return {.from_dual = recode<levels_of_dual>,
          .from_lex_twin = recode<levels_of_twin>,
          .from_right_depths = recode<levels_of_right_depths>,
          .from_left_sizes = recode<levels_of_left_sizes>};
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::binary_trees, recodes)
