#pragma once

#include <optional>
#include <string>

#include "engine/verify/verification.hpp"
#include "kernels/theory/theory.hpp"

namespace rankwise::detail {

// One family of a verification, and all that is claimed of it.
struct Claim {
  std::string size;  // empty unless there is a range or a b-file
  Family family;
  Theory theory;
  std::optional<BigInt> in_b_file = {};
};

// Prints a line for each check of the family with this index. Returns how many of them failed.
std::size_t print_verdict(const Claim& claim, std::size_t index, const Scope& scope,
                          const Sums& sums);

}  // namespace rankwise::detail
