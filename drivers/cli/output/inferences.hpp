#pragma once

#include <string>
#include <vector>

#include "engine/aggregate/means.hpp"
#include "engine/result.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {

struct Inference {
  std::string of;  // "mean area"
  Inferred estimate;

  std::string text() const;
};

// Call this once, at the start. A program's own families and statistics may have taken built-in
// names, and must not be given the built-in bounds.
void infer_with(const std::vector<FamilyType>& catalog);

// For a sampled result: the share that passes the filter, and the mean of each column.
std::vector<Inference> inferences(const Result& result);

}  // namespace rankwise::detail
