#pragma once

// Makes lines from the rows of a tile whose code is the object itself.

#include <algorithm>
#include <span>

#include "kernels/tiles/dispatched.hpp"
#include "kernels/tiles/spelling.hpp"
#include "kernels/tiles/tile.hpp"

namespace rankwise::detail {

inline constexpr std::size_t kMostSpelledRows = 2 * kDeepestTail;
inline constexpr Symbol kLargestSpelled = 99;  // in decimal

// An alphabet may have negative letters, which no row can hold.
inline bool spells_from_rows(const Tile& tile, Symbol largest) {
  const auto fits = [largest](Symbol letter) { return 0 <= letter && letter <= largest; };
  return tile.depth() > 0 && tile.depth() <= kMostSpelledRows &&
         tile.tails->width() <= width_for(largest) && std::ranges::all_of(tile.alphabet, fits);
}

// `front` is the text of the head, with a PackedList's slack. The lanes must ascend.
extern Dispatched<void(const Spelling& spelling, const Tile& tile, Symbol largest,
                       std::span<const char> front, LaneList lanes, PackedList<char>& lines)>
    spell_rows;

}  // namespace rankwise::detail
