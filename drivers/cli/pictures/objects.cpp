#include <algorithm>
#include <cmath>
#include <vector>

#include "drivers/cli/pictures/pictures.hpp"

namespace rankwise::detail {
namespace {

constexpr double kUnit = 18;
constexpr double kDotRadius = 2.5;

Drawing draw(const PathFigure& path) {
  // A long path shrinks to a page, and loses its grid.
  constexpr double kWidest = 1600;
  constexpr double kSmallestGridUnit = 6;
  std::vector<Point> points(1);
  double top = 0;
  for (const auto& [across, up] : path.steps) {
    points.push_back({points.back().x + across, points.back().y - up});
    top = std::min(top, points.back().y);
  }
  const double width = points.back().x;
  const double unit = std::min(kUnit, kWidest / std::max({width, -top, 1.0}));
  for (Point& point : points) point = {point.x * unit, point.y * unit};

  Drawing drawing;
  const bool detailed = unit >= kSmallestGridUnit;
  for (int level = 0; level <= (detailed ? -top : 0); ++level) {
    drawing.line({0, -level * unit}, {width * unit, -level * unit}, ink::kFaint);
  }
  drawing.line(points, ink::kAccent, detailed ? 2 : 1);
  if (detailed) {
    for (const Point point : points) drawing.circle(point, kDotRadius, ink::kAccent);
  }
  return drawing;
}

Drawing draw(const TreeFigure& tree) { return draw_tree(tree); }

Drawing draw(const CellsFigure& figure) {
  double side = kUnit;
  for (const auto& row : figure.rows) {
    for (const auto& cell : row) side = std::max(side, Drawing::width_of(cell.label) + 8);
  }
  Drawing drawing;
  Point corner;
  for (const auto& row : figure.rows) {
    for (const auto& cell : row) {
      const bool solid = cell.filled && cell.label.empty();
      drawing.box(corner, {side, side},
                  solid         ? ink::kAccent
                  : cell.filled ? ink::kTint
                                : ink::kPaper,
                  "#9aa5b1");
      if (!cell.label.empty()) drawing.text({corner.x + side / 2, corner.y + side / 2}, cell.label);
      corner.x += side;
    }
    corner = {0, corner.y + side};
  }
  return drawing;
}

Drawing draw(const ArcsFigure& figure) {
  const double spacing = std::max(kUnit, Drawing::width_of(std::to_string(figure.points)) + 6);
  Drawing drawing;
  for (const auto& [from, to] : figure.arcs) {
    drawing.arch({from * spacing, 0}, {to * spacing, 0}, spacing * std::pow(to - from, 0.75) / 2);
  }
  for (Symbol point = 1; point <= figure.points; ++point) {
    drawing.circle({point * spacing, 0}, kDotRadius, ink::kAccent);
    drawing.text({point * spacing, Drawing::kFontSize}, std::to_string(point));
  }
  return drawing;
}

}  // namespace

Drawing draw_figure(const Figure& figure) {
  return std::visit([](const auto& kind) { return draw(kind); }, figure);
}

}  // namespace rankwise::detail
