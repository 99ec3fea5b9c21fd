#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include <utility>
#include "engine/aggregate/histogram_bins.hpp"

namespace rankwise::detail {

// Counters for a box that is too large to hold whole. Its cells come in short pages, each made when
// it is first touched, so the memory follows the values that occur: three statistics of Dyck words
// fill a thin sheet of their box.
class PagedBins {
 public:
  static constexpr std::uint64_t kMostCells = std::uint64_t{1} << 27;

  // It has at most kMostCells.
  explicit PagedBins(std::vector<Bounds> box) : box_(std::move(box)) {}

  Box box() const { return box_; }
  // Counts the cell of each of these lanes, and overwrites it.
  void add(std::uint32_t* cells, LaneList lanes);
  Histogram take();

 private:
  static constexpr std::uint32_t kPageCells = 32;

  std::vector<Bounds> box_;
  std::vector<std::uint32_t> pages_;              // where each starts among the counts, or 0
  std::vector<std::uint16_t> counts_;             // the low bits
  std::map<std::uint32_t, std::uint64_t> wraps_;  // by index among the counts
};

}  // namespace rankwise::detail
