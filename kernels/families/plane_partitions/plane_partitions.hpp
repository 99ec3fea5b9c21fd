#pragma once

// The parts of the family of plane partitions (OEIS A000219). An object is its rows, with a 0
// between each two. It corresponds to a matrix of natural numbers in which the cell (i, j) weighs
// i + j - 1, and so to a multiset of cells.

#include <vector>

#include "kernels/methods/prefab/multisets.hpp"
#include "kernels/model/family.hpp"

namespace rankwise::detail::plane_partitions {

inline constexpr Symbol kRowBreak = 0;

// The cells of one weight are an antidiagonal, and a cell's place is the number of rows above it.
inline constexpr prefab::Primes kCells{1};
constexpr Symbol row_of(prefab::Prime cell) { return cell.place + 1; }
constexpr Symbol column_of(prefab::Prime cell) { return cell.weight - cell.place; }

// The Bender-Knuth correspondence, both ways.
void from_matrix(prefab::TermView matrix, Object& partition);
prefab::Terms to_matrix(ObjectView partition);
// The same as from_matrix, and faster if the thread's last matrix differed only near the corner.
// The terms must not rise.
void from_nearby_matrix(prefab::TermView matrix, Object& partition);

Order matrix_order(const prefab::Multisets& set);
// `order` is that one, with its ranks.
Prefixes cell_prefixes(Symbol n, const Order& order);
BoundsFunction largest_on_cells(Symbol n);
// Only the last of these is in that order.
void add_matrix_machines(Family& family, Symbol n);
void add_row_machine(Family& family, Symbol n);
void add_cell_machine(Family& family, Symbol n);

std::vector<Form> forms(Symbol n);
// Writes tiles in the form `rows`; nothing at a size whose entries it cannot hold.
std::function<LineWriter()> row_lines(Symbol n);
std::vector<Statistic> statistics(Symbol n);
struct Kernels {
  TileKernel trace;
  TileKernel rows;
  TileKernel largest;
};
extern Dispatched<Kernels()> kernels;

// Calls visit(row) on what lies between the breaks.
template <class Visit>
void each_row(ObjectView partition, Visit visit) {
  if (partition.empty()) return;
  for (auto start = partition.begin();;) {
    const auto end = std::find(start, partition.end(), kRowBreak);
    visit(ObjectView(start, end));
    if (end == partition.end()) return;
    start = end + 1;
  }
}

inline std::vector<ObjectView> rows_of(ObjectView partition) {
  std::vector<ObjectView> rows;
  each_row(partition, [&](ObjectView row) { rows.push_back(row); });
  return rows;
}

}  // namespace rankwise::detail::plane_partitions
