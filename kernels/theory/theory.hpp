#pragma once

// What mathematics says about a family, for `verify` to hold enumeration to. None of it shares code
// with the family's orders or tables, nor with its count unless `is_familys_count` says so.

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "kernels/base/big.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail {

// Listed only where it is quick for a family that is small enough to exhaust.
struct KnownDistribution {
  std::string statistic;                                   // "area"
  std::string name;                                        // "the Carlitz q-Catalan number"
  std::function<std::map<std::int64_t, BigInt>()> counts;  // no empty bins
};

struct Theory {
  std::string method = {};  // "the hook length formula"
  // Empty, or gives nothing, where no independent count exists or is in reach.
  std::function<std::optional<BigInt>()> count = {};
  std::vector<KnownDistribution> distributions = {};
  // Family::count calls the same code, so this can check the enumeration but not that count.
  bool is_familys_count = false;
};

// Cheap: the functions do the work, and may outlive the family. It says nothing of a user's family
// or statistic, whatever its name.
Theory theory_of(const Family& family);

}  // namespace rankwise::detail
