#pragma once

// Small trees side by side, a row for each node, so that vectors can put them in canonical order
// and write their text.

#include <array>
#include <cstdint>

#include "kernels/tiles/block_row.hpp"
#include "kernels/tiles/dispatched.hpp"
#include "kernels/tiles/tile.hpp"

namespace rankwise::detail::unlabeled {

inline constexpr Symbol kMostNodesInRows = 64;

using NodeRows = std::array<BlockRow, kMostNodesInRows>;

// What a tile's head adds to the forest in its tail.
struct Surroundings {
  Symbol tail_level = 0;  // of the forest's roots
  // The levels of the branches beside the forest, then of those beside its parent, and so on up.
  // Each branch is canonical, and a 0 follows the last.
  Object branches;
  bool in_halves = false;  // then the last branch is the other half, with its root at level 0
};

// Gives the canonical levels of a block of trees, from those of their tails, whose roots are at 0.
extern Dispatched<void(const Surroundings& head, Rows<std::uint8_t> tails, std::size_t tail_nodes,
                       NodeRows& levels)>
    graft;

enum class RowForm : std::uint8_t { levels, parents, graph6, sparse6 };

// nauty writes a larger size in several characters.
inline constexpr Symbol kMostNodesInNautyRows = 62;

// Appends a line for each of these trees, which stand in the block at (first + lane) % kBlockLanes.
extern Dispatched<void(RowForm form, std::span<const BlockRow> levels, std::size_t first,
                       LaneList lanes, PackedList<char>& lines)>
    append_lines;

}  // namespace rankwise::detail::unlabeled
