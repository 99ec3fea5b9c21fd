#pragma once

// The parts of the family of integer partitions (OEIS A000041, and A008284 by largest part). An
// object is its parts, descending.

#include <optional>
#include <vector>

#include "kernels/methods/prefab/multisets.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::partitions {

// One of each weight: a prime is a part.
inline constexpr prefab::Primes kParts{0};

// After a given largest part comes any partition of rest() with no part above bound().
struct Size {
  Symbol n;
  std::optional<Symbol> largest;

  bool is_empty() const { return largest && (*largest > n || (*largest == 0 && n > 0)); }
  Symbol rest() const { return is_empty() ? 0 : n - largest.value_or(0); }
  Symbol bound() const { return std::max(std::min(largest.value_or(n), rest()), 1); }
  Symbol most_parts() const { return largest ? std::min(rest() + 1, n) : n; }
};

BigInt count(Size size);
// For each sum up to `most`, the partitions with no part above `bound`.
std::vector<BigInt> bounded_counts(Symbol most, Symbol bound);
// The same for every bound up to the given one, from a table of about most^1.5 numbers.
prefab::Counter counter(Symbol most, Symbol bound);

Order reverse_lex_order(Size size, const prefab::Multisets& set);
std::vector<Statistic> statistics(Size size);
struct Kernels {
  TileKernel parts;
  TileKernel largest;
  TileKernel distinct_parts;
  TileKernel odd_parts;
  TileKernel durfee;
  TileKernel dyson_rank;
};
extern Dispatched<Kernels()> kernels;

// Adds the default order's tree of prefixes, the machines, and the statistics' folds.
// It only counts.
void add_multiplicity_machine(Family& family, Size size);
Family with_prefixes(Size size, Family family);

}  // namespace rankwise::detail::partitions
