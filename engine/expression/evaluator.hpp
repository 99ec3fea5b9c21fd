#pragma once

#include <cstddef>
#include <memory>
#include <string>

#include "engine/expression/program.hpp"
#include "engine/expression/watch.hpp"
#include "kernels/tiles/selection.hpp"
#include "kernels/tiles/tile_reader.hpp"

namespace rankwise::detail {

class ArrayColumn;

// An object in a message: in its default form, and shortened if it is long.
std::string shown_text(const Form& form, ObjectView object);

// Thrown when an expression has no value for one object of the open tile.
struct LaneFailure {
  std::size_t lane;
  std::string cause;  // "division by zero in '1 / area'"
};

// One thread's way to evaluate a program over tiles, a column at a time. Within a tile, no part of
// the program is computed twice for a lane. Results last until the next open().
class Evaluator {
 public:
  explicit Evaluator(const Program& program);
  ~Evaluator();

  void open(const Tile& tile);
  // After a TileCut: keeps the first lanes, and all that is known of them.
  void shorten(std::size_t size);
  TileReader& reader();

  // These three may throw a LaneFailure or a TileCut.
  // The lanes where the expression is not 0.
  Selection select(Program::Id condition);
  // Only the wanted lanes are sure to hold values, and only they can fail. The column's bounds are
  // the expression's.
  const Column& column(Program::Id expression, const Selection& wanted);
  const ArrayColumn& arrays(Program::Id array, const Selection& wanted);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace rankwise::detail
