// The hook walk of Greene, Nijenhuis and Wilf. From a uniform cell, jump to a uniform other cell of
// its hook until it has none. That corner takes the largest entry, and leaves the shape.

#include "kernels/families/tableaux/tableaux.hpp"

namespace rankwise::detail::tableaux {
namespace {

struct Cell {
  Symbol row;
  Symbol column;
};

// Cells that have left the shape are dropped when drawn, so each is drawn in vain at most once.
Cell uniform_cell(std::vector<Cell>& cells, const Object& rows, Random& random) {
  while (true) {
    Cell& cell = cells[random.below(cells.size())];
    if (cell.column < rows[cell.row]) return cell;
    cell = cells.back();
    cells.pop_back();
  }
}

}  // namespace

void hook_walk(const Shape& shape, Random& random, Object& tableau) {
  Object rows = shape.rows;
  Object columns = shape.columns();
  tableau.resize(shape.cells());
  std::vector<Cell> cells;
  cells.reserve(tableau.size());
  for (Symbol row = 0; row < shape.height(); ++row) {
    for (Symbol column = 0; column < rows[row]; ++column) cells.push_back({row, column});
  }
  for (std::size_t entry = tableau.size(); entry-- > 0;) {
    auto [row, column] = uniform_cell(cells, rows, random);
    while (true) {
      const Symbol arm = rows[row] - column - 1;
      const Symbol leg = columns[column] - row - 1;
      if (arm + leg == 0) break;
      const Symbol jump = 1 + static_cast<Symbol>(random.below(arm + leg));
      if (jump <= arm) {
        column += jump;
      } else {
        row += jump - arm;
      }
    }
    tableau[entry] = row + 1;
    --rows[row];
    --columns[column];
  }
}

}  // namespace rankwise::detail::tableaux
