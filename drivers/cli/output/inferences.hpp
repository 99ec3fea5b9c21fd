#pragma once

#include <string>
#include <vector>

#include "engine/aggregate/means.hpp"
#include "engine/result.hpp"

namespace rankwise::detail {

struct Inference {
  std::string of;  // "mean area"
  Inferred estimate;

  std::string text() const;
};

// For a sampled result: the share that passes the filter, and the mean of each column.
std::vector<Inference> inferences(const Result& result);

}  // namespace rankwise::detail
