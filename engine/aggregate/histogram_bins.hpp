#pragma once

// Where a HistogramCounter keeps its counts.

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/aggregate/histogram.hpp"
#include "engine/aggregate/histogram_kernels.hpp"
#include "kernels/tiles/column.hpp"

namespace rankwise::detail {

// A range for each column. Its cells are numbered in ascending order of their values.
using Box = std::span<const Bounds>;
using BinValues = std::span<const std::int64_t>;

inline constexpr std::uint64_t kMostDenseCells = std::uint64_t{1} << 20;

// Exact up to the limit, which is below 2^32, and otherwise just some greater number.
inline std::uint64_t cells_in(Box box, std::uint64_t limit = kMostDenseCells) {
  std::uint64_t cells = 1;
  for (const Bounds side : box)
    cells = std::min(cells * (std::min(side.spread(), limit) + 1), limit + 1);
  return cells;
}

// Calls visit(values, count) for each cell whose count is not 0.
template <class Count, class Visit>
void each_bin(Box box, const Count* counts, std::vector<std::int64_t>& values, Visit visit) {
  values.clear();
  for (const Bounds side : box) values.push_back(side.least);
  for (;; ++counts) {
    if (*counts != 0) visit(BinValues(values), *counts);
    std::size_t column = box.size();
    for (; column > 0 && values[column - 1] == box[column - 1].most; --column) {
      values[column - 1] = box[column - 1].least;
    }
    if (column == 0) return;
    ++values[column - 1];
  }
}

// A counter for each cell of a box. The box follows the values that occur, since proven bounds can
// be far wider.
class DenseBins {
 public:
  DenseBins(std::vector<Bounds> limits, std::uint64_t most_cells)
      : limits_(std::move(limits)), most_cells_(most_cells) {}

  // Makes room for these cells. False if they would be too many.
  bool cover(Box part) {
    bool inside = !counts_.empty();
    for (std::size_t i = 0; inside && i < part.size(); ++i) {
      inside = box_[i].least <= part[i].least && part[i].most <= box_[i].most;
    }
    return inside || grow(part);
  }

  Box box() const { return box_; }
  std::size_t cells() const { return counts_.size() - kCountSlack; }
  std::uint64_t* counts() { return counts_.data(); }

  // Adds a count for each cell of a part that is covered, by a function like the kernels' add_rows.
  template <class Count, class AddRows>
  void add(Box part, const Count* counts, AddRows add_rows) {
    if (part.empty()) {
      counts_[0] += *counts;
    } else if (part.size() == 1) {
      add_rows(counts, 1, part[0].spread() + 1, &counts_[first_cell(0, 0, part)], 0);
    } else {
      add_from(0, 0, part, counts, add_rows);
    }
  }

  Histogram take();

 private:
  bool grow(Box part);

  // Where the part starts among the columns up to this one, given the cell among those before it.
  std::size_t first_cell(std::size_t column, std::size_t outer, Box part) const {
    return outer * (box_[column].spread() + 1) +
           Bounds{box_[column].least, part[column].least}.spread();
  }

  // Returns the counts that remain.
  template <class Count, class AddRows>
  const Count* add_from(std::size_t column, std::size_t outer, Box part, const Count* counts,
                        AddRows add_rows) {
    const std::size_t first = first_cell(column, outer, part);
    const std::size_t rows = part[column].spread() + 1;
    if (column + 2 == part.size()) {
      const std::size_t length = part.back().spread() + 1;
      add_rows(counts, rows, length, &counts_[first_cell(column + 1, first, part)],
               box_.back().spread() + 1);
      return counts + rows * length;
    }
    for (std::size_t row = 0; row < rows; ++row) {
      counts = add_from(column + 1, first + row, part, counts, add_rows);
    }
    return counts;
  }

  std::vector<Bounds> limits_;
  std::uint64_t most_cells_;
  std::vector<Bounds> box_;
  std::vector<Bounds> wanted_;
  std::vector<std::uint64_t> counts_;  // empty while there is no box
  bool outgrown_ = false;
};

// A hash table, for values too scattered for a box. Bins lie in flat arrays, since a node and a
// vector for each of kMostBins would take several times the memory.
class SparseBins {
 public:
  explicit SparseBins(std::size_t columns) : bins_{columns} {}

  // The count must not be 0. Fails past kMostBins.
  void add(BinValues values, std::uint64_t count);
  Histogram take();

 private:
  BinValues values_of(std::size_t bin) const {
    return {bins_.values.data() + bin * bins_.columns, bins_.columns};
  }
  std::uint32_t& slot_for(BinValues values);
  void grow();

  Histogram bins_;                    // in order of arrival
  std::vector<std::uint32_t> slots_;  // 1 + a bin's index, or 0; at most half are in use
};

}  // namespace rankwise::detail
