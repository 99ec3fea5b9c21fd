#pragma once

#include <cstdint>
#include <map>
#include <optional>

#include "engine/expression/graph.hpp"

namespace rankwise::detail {

// A constant plus small multiples of the numbers at fixed indices.
struct LinearForm {
  // Nothing if the expression is no such sum, or is a long one.
  static std::optional<LinearForm> of(const Program::Graph& graph, Program::Id id);
  // For a term `a != b`, the form of a - b.
  static std::optional<LinearForm> of_inequality(const Program::Graph& graph, Program::Id term);

  auto operator<=>(const LinearForm&) const = default;

  std::map<std::size_t, std::int64_t> factors = {};  // by index; none is 0
  std::int64_t constant = 0;
};

}  // namespace rankwise::detail
