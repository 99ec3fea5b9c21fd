#pragma once

#include "drivers/cli/output/result_text.hpp"
#include "drivers/cli/pictures/drawing.hpp"
#include "engine/result.hpp"
#include "kernels/model/figure.hpp"

namespace rankwise::detail {

Drawing draw_figure(const Figure& figure);
Drawing draw_tree(const TreeFigure& tree);
// A bar chart for each table of one column, and a heat map for each of two.
Drawing draw_charts(const std::vector<TextTable>& tables, const std::string& heading);
Drawing draw_charts(const Result& result);
std::string chart_heading(const Result& result);
// Refuses a table of counts that has no chart. `label` names the first column of a series.
void require_drawable(const TextTable& table, const std::string& label);

// To a file, or for "-" to standard output. Refuses to replace a file that is not SVG.
void write_picture(const Drawing& drawing, const std::string& name);
// Refuses early what write_picture() would.
void require_picture_place(const std::string& name);

}  // namespace rankwise::detail
