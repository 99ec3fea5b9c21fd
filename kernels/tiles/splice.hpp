#pragma once

// Makes lines from pieces of text, with a vector store for each piece.

#include <span>

#include "kernels/base/object.hpp"
#include "kernels/tiles/column.hpp"
#include "kernels/tiles/dispatched.hpp"

namespace rankwise::detail {

inline constexpr std::size_t kMostStencilLetters = 128;

// Line i is front + middles[first + lanes[i]] + back. Every piece needs a PackedList's slack.
struct Splice {
  std::span<const char> front;
  const PackedList<char>* middles = nullptr;
  std::size_t first = 0;
  // What ends one line and starts the next: back, a newline and front.
  std::span<const char> joint;
  // So many characters at the end of each front + middle are written over by the joint.
  std::size_t overlap = 0;
  // If not empty, the middles are stencils (see TileText), in which byte b stands for letters[b].
  std::span<const char> letters = {};
};

extern Dispatched<void(const Splice& splice, LaneList lanes, PackedList<char>& lines)> splice_lines;

}  // namespace rankwise::detail
