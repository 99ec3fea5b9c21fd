#pragma once

// Terms that rule out one value of their last number, once the others are placed. A sum-free set
// has x[1] + x[2] != x[3], and the same for x[4] and all later numbers, so that sum need be worked
// out only once.

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "engine/prune/linear_form.hpp"
#include "engine/prune/pruning.hpp"

namespace rankwise::detail {

struct Exclusions {
  // Of all the bounded terms, or else nothing, and of the pairs that hold for every later index.
  static std::optional<Exclusions> of(const Program::Graph& graph, const Pruning& pruning);
  // The last index that it reads, or 0.
  static std::size_t known_at(const LinearForm& form) {
    return form.factors.empty() ? 0 : form.factors.rbegin()->first;
  }

  // For each value, the indices that may not have it. It fits 32 bits, whatever the numbers are.
  std::map<LinearForm, std::set<std::size_t>> indices = {};
  std::vector<Pruning::Pair> other_pairs = {};
};

}  // namespace rankwise::detail
