#pragma once

// The parts of the family of subspaces of GF(q)^n (OEIS A022166 for q = 2). An object is the basis
// in reduced row echelon form, row by row.

#include <algorithm>

#include "kernels/model/family.hpp"

namespace rankwise::detail::subspaces {

struct Space {
  Symbol n;
  Symbol k;
  Symbol q;

  std::int64_t entries() const { return std::int64_t{k} * n; }
  // Those outside the pivots' columns.
  std::int64_t open_entries() const { return std::int64_t{k} * std::max(n - k, 0); }
  std::size_t at(Symbol row, Symbol column) const { return std::int64_t{row} * n + column; }

  // The column of a row's first nonzero entry, or n.
  Symbol pivot(ObjectView matrix, Symbol row) const {
    Symbol column = 0;
    while (column < n && matrix[at(row, column)] == 0) ++column;
    return column;
  }
};

// The code holds the open entries in the sequence that the order decides them. An entry left of its
// row's pivot is kBeforePivot, and any other is kFirstElement plus its value.
//
// Columns are decided from the last, so the single row 0 1 1 has the code 2 0.
inline constexpr Symbol kBeforePivot = 0;
inline constexpr Symbol kFirstElement = 1;
Coding coding(Space space);

BigInt gaussian_binomial(Space space);
Order select_order(Space space, const Coding& coding, std::function<BigInt()> count);
// The first is in that order.
void add_select_machine(Family& family, Space space);
void add_row_machine(Family& family, Space space);
Form rows_form(Space space);

// Refuses a q that is no field's size.
void require_field(Symbol q);
Objection echelon_objection(Space space, ObjectView matrix);
// Brings any basis to reduced echelon form, and refuses dependent rows.
void reduce_basis(Space space, Object& matrix);

using NonzerosKernel = void (*)(Symbol pivots, const Tile&, Column&);
extern Dispatched<NonzerosKernel()> nonzeros_kernel;

}  // namespace rankwise::detail::subspaces
