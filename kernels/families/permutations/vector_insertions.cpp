// The insertions of by_cycles.cpp and by_runs.cpp, in lanes.

#include "kernels/families/permutations/insertions.hpp"
#include "kernels/methods/recoding/recode-inl.hpp"
#include "kernels/tiles/vector_code.hpp"

RANKWISE_BEGIN_VECTOR_CODE(rankwise::detail::permutations)

// Each element has its place in the written cycles. The one whose place the edge names hands its
// image on to the new element.
HWY_INLINE void into_cycles(std::span<const CodeRow> path, std::span<CodeRow> images) {
  CodeRow places[kDeepestTail];
  CodeRow earlier = 0;
  for (std::size_t size = 0; size < path.size(); ++size, earlier += 1) {
    const CodeRow edge = path[path.size() - 1 - size];
    const CodeRow element = earlier + 1;
    CodeRow image = element;
    for (std::size_t i = 0; i < size; ++i) {
      const CodeRow::Mask precedes = places[i] == edge;
      image = choose(precedes, images[i], image);
      images[i] = choose(precedes, element, images[i]);
      places[i] += less_small(edge, places[i]);
    }
    images[size] = image;
    places[size] = min(edge + 1, earlier);
  }
}

// The new value passes so many places of its kind: ends of runs, or else the others.
HWY_INLINE void into_runs(std::span<const CodeRow> path, std::span<CodeRow> values) {
  const CodeRow zero = 0;
  CodeRow runs = zero;
  for (std::int64_t size = 0; size < std::ssize(path); ++size) {
    const CodeRow edge = path[path.size() - 1 - size];
    const CodeRow::Mask opens = edge >= runs;
    // This reaches 0 at the new value's place, and is compared as a signed byte.
    CodeRow to_pass = edge + 1 - where(opens, runs + 1);
    const CodeRow step_at_end = where(!opens, 1);
    CodeRow before = zero;
    CodeRow moved = size + 1;
    values[size] = zero;
    for (CodeRow& place : values.first(size + 1)) {
      const CodeRow value = place;
      to_pass -= choose(less_small(value, before), step_at_end, CodeRow(1) - step_at_end);
      const CodeRow::Mask stays = less_small(zero, to_pass);
      place = choose(stays, value, moved);
      moved = choose(stays, moved, value);
      before = value;
    }
    runs += opens;
  }
}

void insert_lanes_into_cycles(const Tile& from, TailTable& to, std::size_t lane) {
  recode<into_cycles>(from, to, lane);
}

void insert_lanes_into_runs(const Tile& from, TailTable& to, std::size_t lane) {
  recode<into_runs>(from, to, lane);
}

RANKWISE_END_VECTOR_CODE

RANKWISE_DISPATCH(rankwise::detail::permutations, insert_lanes_into_cycles)
RANKWISE_DISPATCH(rankwise::detail::permutations, insert_lanes_into_runs)
