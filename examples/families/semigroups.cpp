// Numerical semigroups with g gaps, as their gaps in ascending order (OEIS A007323). Each comes
// from its parent by removing a generator that lies above all the gaps.
//
//     rankwise stats semigroups 35 --plugin examples/families/semigroups.cpp

#include <rankwise/plugin_family.hpp>

using namespace rankwise::plugin;

struct Semigroup {
  using Bits = std::uint64_t;

  // With m the least positive member and f the last gap, bit i says of
  Bits members;     // m + i, that it is a member;
  Bits mirrored;    // f - i, that it is a member above m;
  Bits generators;  // f + 1 + i, that it is no sum of two positive members.
  int m, f;

  static Shape shape(Parameters p) {
    if (p["g"] > 48) throw "g must be at most 48";
    return {.length = p["g"], .numbers = {1, 2 * p["g"]}};
  }
  static Semigroup root(Parameters) { return {~Bits{0}, 0, 1, 1, 0}; }

  void children(auto child) const {
    Bits left = generators;
    if (m > f) {  // removing m leaves all that is above it
      child(m, Semigroup{~Bits{0}, 0, (Bits{2} << m) - 1, m + 1, m});
      left &= left - 1;
    }
    for (; left != 0; left &= left - 1) {
      const int step = __builtin_ctzll(left) + 1;
      const int gap = f + step;
      // The smaller of two summands is never as far as 64 from m.
      const Bits own = gap - m < 64 ? Bits{1} << (gap - m) : 0;
      const Bits kept = members ^ own;
      const Bits back = (mirrored << step | ((Bits{1} << step) - 2)) & (own - 1);
      // The only new generator can be gap + m, unless it is (m + i) + (gap - i).
      const Bits fresh = Bits{(kept & back) == 0} << (m - 1);
      child(gap, Semigroup{kept, back, left >> step | fresh, m, gap});
    }
  }
};
RANKWISE_FAMILY(semigroups, Semigroup, g);
