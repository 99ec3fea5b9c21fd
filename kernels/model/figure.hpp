#pragma once

// What a picture of an object shows. Layout and style belong to whoever draws it.

#include <cstdint>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "kernels/base/object.hpp"

namespace rankwise::detail {

struct PathFigure {
  struct Step {
    Symbol across;
    Symbol up;
  };
  std::vector<Step> steps;
};

// A tree or a forest, on the nodes 0, 1, 2, ... Siblings stand in the order of their numbers.
struct TreeFigure {
  enum class Side : std::uint8_t { left, right };

  Object parents;                        // -1 for a root
  std::vector<std::string> labels = {};  // for each node, or none
  std::vector<Side> sides = {};          // for each node of a binary tree, or none
  bool rooted = true;                    // else its root is not special
};

// Rows of square cells, flush left, such as a Ferrers diagram or a tableau.
struct CellsFigure {
  struct Cell {
    bool filled = false;
    std::string label = {};
  };
  std::vector<std::vector<Cell>> rows;
};

// The points 1 to `points` on a line, with arcs above it.
struct ArcsFigure {
  Symbol points;
  std::vector<std::pair<Symbol, Symbol>> arcs;
};

using Figure = std::variant<PathFigure, TreeFigure, CellsFigure, ArcsFigure>;

}  // namespace rankwise::detail
