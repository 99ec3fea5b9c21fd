#pragma once

// What a sample says about its family, with 95% confidence intervals.

#include <cstdint>
#include <optional>

#include "engine/aggregate/histogram.hpp"
#include "kernels/base/bounds.hpp"

namespace rankwise::detail {

struct Inferred {
  double value;
  double low;
  double high;
  // For a caller that knew no bounds: those that it took in their place.
  std::optional<Bounds> assumed = {};
};

// The interval lies within the bounds, which must hold for the whole family. Nothing for fewer
// than two samples.
std::optional<Inferred> infer_mean(const Histogram& table, std::size_t column, Bounds bounds);
// `samples` is not 0.
Inferred infer_share(std::uint64_t matches, std::uint64_t samples);

}  // namespace rankwise::detail
