#pragma once

#include <memory>
#include <span>
#include <vector>

#include "engine/aggregate/histogram.hpp"
#include "kernels/tiles/column.hpp"
#include "kernels/tiles/selection.hpp"

namespace rankwise::detail {

// One thread's running count of the values in one or more columns.
class HistogramCounter {
 public:
  explicit HistogramCounter(std::vector<Bounds> bounds);
  HistogramCounter(HistogramCounter&&) noexcept;
  ~HistogramCounter();

  // A column for each of the bounds. Lanes that are not chosen may hold anything.
  void add(std::span<const Column* const> columns, const Selection& lanes);
  // All that was added since the last call.
  Histogram take();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace rankwise::detail
