#pragma once

#include <cstddef>

#include <functional>
#include <memory>
#include "engine/expression/evaluator.hpp"
#include "kernels/model/traversal.hpp"

namespace rankwise::detail {

// The lanes of one tile that passed a scan's filter. There is at least one.
struct Matches {
  Evaluator& evaluator;  // with the tile open
  Selection lanes;
  Traversal& traversal;  // which knows their positions
};

// What a scan feeds. It takes a tile in two phases, so that when an expression fails on an object,
// the scan can cut the tile there and offer it again with nothing counted twice.
class Sink {
 public:
  virtual ~Sink() = default;

  // Computes the columns that add() will read. It may throw a LaneFailure or a TileCut.
  virtual void evaluate(const Matches& /*matches*/) {}
  virtual void add(const Matches& matches) = 0;
  // Before each report of a tally, for one that passes its findings on by itself.
  virtual void flush() {}
  // Whether it needs no further objects, which ends the scan.
  virtual bool is_full() const { return false; }
};

struct Plan;
// Called once for each thread of each run.
using SinkMaker = std::function<std::unique_ptr<Sink>(const Plan&)>;

}  // namespace rankwise::detail
