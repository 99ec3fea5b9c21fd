#pragma once

// Involutions of 1 to n in one-line form. An arc joins the two points of a cycle, from its opener
// to its closer. A matching is an involution with no fixed point.

#include "kernels/methods/words/word_rule.hpp"

namespace rankwise::detail::involutions {

struct Points {
  Symbol n;
  bool may_be_fixed;
};

Order lex_order(Points points);
// Its state has, for each point to come, the opener of its arc, or 0 if it is still free.
SharedWordRule partner_rule(Points points);
void add_machines(Family& family, Points points, const SharedWordRule& partners);

// The pairs of arcs that both open in the prefix.
struct ArcPairs {
  std::int64_t crossings = 0;
  std::int64_t nestings = 0;
};
ArcPairs arc_pairs(ObjectView prefix);

struct Kernels {
  TileKernel crossings;
  TileKernel nestings;
};
extern Dispatched<Kernels()> kernels;

}  // namespace rankwise::detail::involutions
