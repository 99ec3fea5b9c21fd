#pragma once

// The parts of the family of standard Young tableaux of one shape (OEIS A117506). An object gives
// the row of each entry. Its code is that word backwards, since the lowest entries move most often.

#include <numeric>
#include <vector>

#include "kernels/model/family.hpp"

namespace rankwise::detail::tableaux {

// The lengths of the rows, from the top. They are positive and never grow.
struct Shape {
  Object rows;

  Symbol height() const { return static_cast<Symbol>(rows.size()); }
  Symbol width() const { return rows.empty() ? 0 : rows.front(); }
  Symbol cells() const { return std::reduce(rows.begin(), rows.end()); }
  Object columns() const {
    Object heights;
    for (Symbol row = height(); row > 0; --row) heights.resize(rows[row - 1], row);
    return heights;
  }
};

Order corner_order(const Shape& shape, const Coding& coding, std::function<BigInt()> count);
std::vector<Form> forms();
std::vector<Statistic> statistics(const Shape& shape);
struct Kernels {
  TileKernel descents;
  TileKernel major_index;
};
extern Dispatched<Kernels()> kernels;
void hook_walk(const Shape& shape, Random& random, Object& tableau);

void add_prefix_bounds(std::vector<Statistic>& all, const Shape& shape);
void add_machines(Family& family, const Shape& shape);

}  // namespace rankwise::detail::tableaux
