// The ways to place n queens on n x n, as the row of each column's queen (OEIS A000170).
//
//     rankwise stats queens 15 --plugin examples/families/queens.cpp

#include <rankwise/plugin_family.hpp>

using namespace rankwise::plugin;

static Shape board(Parameters p) {
  if (p["n"] > 31) throw "n must be at most 31";
  return {.length = p["n"], .numbers = {1, p["n"]}};
}

// Bit i stands for row i + 1 of the next column.
struct Queens {
  unsigned free, rising, falling;

  static Shape shape(Parameters p) { return board(p); }
  static Queens root(Parameters p) { return {(1U << p["n"]) - 1, 0, 0}; }
  void children(auto child) const {
    for (unsigned open = free & ~(rising | falling); open != 0; open &= open - 1) {
      const unsigned row = open & -open;
      child(__builtin_ctz(row) + 1, Queens{free ^ row, (rising | row) << 1, (falling | row) >> 1});
    }
  }
};
RANKWISE_FAMILY(queens, Queens, n);

// The same, for a vector of boards at once.
template <class T>
struct QueensInLanes {
  T free, rising, falling;

  static Shape shape(Parameters p) { return board(p); }
  static QueensInLanes root(Parameters p) { return {(1U << p["n"]) - 1, 0, 0}; }
  T choices() const { return free & ~(rising | falling); }
  QueensInLanes after(T row) const {
    return {free ^ row, (rising | row) << 1, (falling | row) >> 1};
  }
};
RANKWISE_FAMILY_IN_LANES(queens_in_lanes, QueensInLanes, n);
