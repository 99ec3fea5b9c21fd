#pragma once

// The parts of the family of Dyck words of semilength n (OEIS A000108).

#include <vector>

#include "kernels/model/family.hpp"

namespace rankwise::detail::dyck {

// A rank takes a pass over a number of 2n bits for each symbol.
inline constexpr std::int64_t kLargestRanked = 100'000;

Order lex_order(Symbol n);
Order near_perfect_order(Symbol n);
Order cool_lex_order(Symbol n);
std::vector<Form> forms();
std::vector<Statistic> statistics(Symbol n);
struct Kernels {
  TileKernel area;
  TileKernel height;
  TileKernel peaks;
  TileKernel returns;
  TileKernel major_index;
  TileKernel dinv;
  TileKernel bounce;
  TileKernel last_run;
};
extern Dispatched<Kernels()> kernels;
void sample(Symbol n, Random& random, Object& word);

// Adds the default order's tree of prefixes, the machines, and the statistics' folds.
Family with_prefixes(Symbol n, Family family);

}  // namespace rankwise::detail::dyck
