#pragma once

// Makes lines from the rows of a tile whose code is the object itself.

#include <span>

#include "kernels/tiles/dispatched.hpp"
#include "kernels/tiles/spelling.hpp"
#include "kernels/tiles/tile.hpp"

namespace rankwise::detail {

inline constexpr std::size_t kMostSpelledRows = 2 * kDeepestTail;

inline bool spells_from_rows(const Spelling& spelling, const Tile& tile, Symbol largest) {
  constexpr Symbol kLargestOfTwoDigits = 99;
  return tile.depth() > 0 && tile.depth() <= kMostSpelledRows &&
         tile.tails->width() == LaneWidth::one && largest <= kLargestOfTwoDigits &&
         std::ssize(spelling.glyphs) <= kLargestOfTwoDigits;
}

// `front` is the text of the head, with a PackedList's slack. The lanes must ascend.
extern Dispatched<void(const Spelling& spelling, const Tile& tile, Symbol largest,
                       std::span<const char> front, LaneList lanes, PackedList<char>& lines)>
    spell_rows;

}  // namespace rankwise::detail
