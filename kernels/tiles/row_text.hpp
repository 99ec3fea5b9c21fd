#pragma once

// Makes lines from the rows of a tile whose code is the object itself.

#include <span>

#include "kernels/tiles/dispatched.hpp"
#include "kernels/tiles/spelling.hpp"
#include "kernels/tiles/tile.hpp"

namespace rankwise::detail {

inline constexpr std::size_t kMostSpelledRows = 2 * kDeepestTail;
inline constexpr Symbol kLargestSpelled = 99;  // in decimal

inline bool spells_from_rows(const Tile& tile, Symbol largest) {
  return tile.depth() > 0 && tile.depth() <= kMostSpelledRows &&
         tile.tails->width() <= width_for(largest);
}

// `front` is the text of the head, with a PackedList's slack. The lanes must ascend.
extern Dispatched<void(const Spelling& spelling, const Tile& tile, Symbol largest,
                       std::span<const char> front, LaneList lanes, PackedList<char>& lines)>
    spell_rows;

}  // namespace rankwise::detail
