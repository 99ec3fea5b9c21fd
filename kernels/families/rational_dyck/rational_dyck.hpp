#pragma once

// Paths of `ups` 1s and `acrosses` 0s that never go below the diagonal. They are their own code.
// A point's level starts at 0, gains `acrosses` at a 1, and loses `ups` at a 0.

#include "kernels/model/family.hpp"

namespace rankwise::detail::rational_dyck {

struct Rectangle {
  std::int64_t ups;
  std::int64_t acrosses;

  std::int64_t rise(Symbol step) const { return step == 1 ? acrosses : -ups; }
  // The whole cells above the diagonal in the rows below this one.
  std::int64_t cells_below(std::int64_t row) const;
  // A 0 and a later 1 count for dinv if the 0 starts this much higher.
  bool is_diagonal_pair(std::int64_t drop) const { return drop > 0 && drop <= ups + acrosses; }
};

// The dinv of any stretch of a path, which does not depend on where it starts.
std::int64_t dinv(Rectangle rectangle, ObjectView steps);
// That of each tail by itself, in one row.
const TailTable& dinv_of_tails(Rectangle rectangle, const TailTable& tails);

struct Kernels {
  void (&area)(std::int64_t all_cells, const Tile&, Column&);
  void (&dinv)(Rectangle, const Tile&, Column&);
};
extern Dispatched<Kernels()> kernels;
std::vector<Statistic> statistics(Rectangle rectangle);

}  // namespace rankwise::detail::rational_dyck
