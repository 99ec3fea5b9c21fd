#pragma once

#include "drivers/cli/pictures/drawing.hpp"
#include "engine/result.hpp"
#include "kernels/model/figure.hpp"

namespace rankwise::detail {

Drawing draw_figure(const Figure& figure);
Drawing draw_tree(const TreeFigure& tree);
// A bar chart for each table of one column, and a heat map for each of two.
Drawing draw_charts(const Result& result);

// To a file, or for "-" to standard output. Refuses to replace a file that is not SVG.
void write_picture(const Drawing& drawing, const std::string& name);

}  // namespace rankwise::detail
