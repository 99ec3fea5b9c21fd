#pragma once

// Tuples whose entry i runs from 0 to below radices[i]. They are their own code.

#include "kernels/model/family.hpp"

namespace rankwise::detail::tuples {

Order lex_order(const Object& radices, const Coding& coding);
Order gray_order(const Object& radices, const Coding& coding);

// They suit any word.
struct Kernels {
  TileKernel sum;
  TileKernel zeros;
};
extern Dispatched<Kernels()> kernels;
Statistic sum_statistic(std::int64_t most);

}  // namespace rankwise::detail::tuples
