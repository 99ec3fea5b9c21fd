#pragma once

// The vector half of HistogramCounter. A lane's values become one key, the number of their cell in
// a box, and the keys are counted.

#include <cstddef>
#include <cstdint>
#include <span>

#include "kernels/tiles/column.hpp"
#include "kernels/tiles/dispatched.hpp"
#include "kernels/tiles/selection.hpp"
#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail {

// One column's share of a key: (value - least) * stride.
struct KeyTerm {
  const Column* column = nullptr;
  std::int64_t least = 0;
  std::uint32_t stride = 0;
};

// Keys below this fit a byte, and leave a value for the lanes that are not chosen.
inline constexpr std::size_t kMostNarrowCells = 255;
// Vectors that add counts may touch this many counters past the last.
inline constexpr std::size_t kCountSlack = 8;
inline constexpr std::size_t kNarrowCountRoom = 256 + kCountSlack;
static_assert(kTileLanes <= 0xFFFF, "a tile's counts are kept in two bytes");

// In both counts, each chosen lane's key is below `cells`, and `scratch` is a 4-byte column's
// memory.
struct HistogramKernels {
  // range_of for each column.
  void (*find_box)(std::span<const Column* const> columns, const Selection& lanes, Bounds* box);
  // Whether count_narrow takes this many cells, and is likely to beat a loop over the lanes.
  bool (*prefers_narrow)(std::uint64_t cells, const Selection& lanes);
  // Sets counts[key], in room for kNarrowCountRoom. Its time grows with the number of cells.
  void (*count_narrow)(std::span<const KeyTerm> terms, std::size_t cells, const Selection& lanes,
                       LaneMemory& scratch, std::uint16_t* counts);
  // Adds to counts[key], one lane at a time. `chosen` lists the lanes, unless all are chosen.
  void (*count_wide)(std::span<const KeyTerm> terms, std::size_t cells, const Selection& lanes,
                     std::span<const Lane> chosen, LaneMemory& scratch, std::uint64_t* counts);
  // Only writes the keys. Lanes that are not chosen get arbitrary ones.
  void (*find_keys)(std::span<const KeyTerm> terms, std::size_t size, std::uint32_t* keys);
  // Adds `rows` adjacent rows of counts to rows that start `stride` apart.
  void (*add_rows)(const std::uint16_t* counts, std::size_t rows, std::size_t length,
                   std::uint64_t* to, std::size_t stride);
};

// For the current instruction set.
extern Dispatched<HistogramKernels()> histogram_kernels;

}  // namespace rankwise::detail
