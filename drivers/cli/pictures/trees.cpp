// Each subtree gets a strip of its own, or a wedge in an unrooted tree, so edges never cross.

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

#include "drivers/cli/pictures/pictures.hpp"

namespace rankwise::detail {
namespace {

constexpr double kPlainRadius = 3.5;

// In columns and levels.
std::vector<Point> grid_places(const TreeFigure& tree) {
  const auto size = static_cast<Symbol>(tree.parents.size());
  std::vector<Object> children(size + 1);  // the last holds the roots
  for (Symbol node = 0; node < size; ++node) {
    children[tree.parents[node] < 0 ? size : tree.parents[node]].push_back(node);
  }
  const bool binary = !tree.sides.empty();
  const auto is_left = [&](Symbol node) { return tree.sides[node] == TreeFigure::Side::left; };

  std::vector<Point> places(size + 1);
  double column = 0;
  // A node with children comes up again when it is to be placed.
  std::vector<std::pair<Symbol, bool>> stack = {{size, false}};
  places[size].y = -1;
  while (!stack.empty()) {
    const auto [node, again] = stack.back();
    stack.pop_back();
    const Object& below = children[node];
    if (again || below.empty()) {
      places[node].x = binary || below.empty()
                           ? column++
                           : (places[below.front()].x + places[below.back()].x) / 2;
      continue;
    }
    for (const Symbol child : below) places[child].y = places[node].y + 1;
    // A binary tree stands in inorder, and any other node above the middle of its children.
    const auto push_children = [&](auto wanted) {
      for (auto child = below.rbegin(); child != below.rend(); ++child) {
        if (wanted(*child)) stack.emplace_back(*child, false);
      }
    };
    push_children([&](Symbol child) { return binary && !is_left(child); });
    if (node != size) stack.emplace_back(node, true);
    push_children([&](Symbol child) { return !binary || is_left(child); });
  }
  places.pop_back();
  return places;
}

// Columns become angles, and each edge goes one step in its subtree's direction.
std::vector<Point> spread_around(const Object& parents, const std::vector<Point>& grid,
                                 double step) {
  const double columns = std::ranges::max(grid, {}, &Point::x).x + 1;
  const double length = step * std::max(1.3, columns / (2 * std::numbers::pi));
  Object downward(parents.size());
  std::iota(downward.begin(), downward.end(), 0);
  std::ranges::sort(downward, {}, [&](Symbol node) { return grid[node].y; });
  std::vector<Point> places(parents.size());
  for (const Symbol node : downward) {
    if (parents[node] < 0) continue;
    const double angle = 2 * std::numbers::pi * grid[node].x / columns;
    const Point from = places[parents[node]];
    places[node] = {from.x - length * std::cos(angle), from.y - length * std::sin(angle)};
  }
  return places;
}

}  // namespace

Drawing draw_tree(const TreeFigure& tree) {
  Drawing drawing;
  if (tree.parents.empty()) return drawing;
  double radius = kPlainRadius;
  for (const std::string& label : tree.labels)
    radius = std::max(radius, Drawing::width_of(label) / 2 + 5);
  const double step = 2 * radius + 11;

  std::vector<Point> places = grid_places(tree);
  if (tree.rooted) {
    const double across = tree.sides.empty() ? step : step * 2 / 3;
    for (Point& place : places) place = {place.x * across, place.y * (step + 6)};
  } else {
    places = spread_around(tree.parents, places, step);
  }
  for (std::size_t node = 0; node < places.size(); ++node) {
    if (tree.parents[node] >= 0)
      drawing.line(places[tree.parents[node]], places[node], ink::kDark, 1.2);
  }
  for (std::size_t node = 0; node < places.size(); ++node) {
    drawing.circle(places[node], radius, tree.labels.empty() ? ink::kAccent : ink::kPaper);
    if (!tree.labels.empty()) drawing.text(places[node], tree.labels[node]);
  }
  return drawing;
}

}  // namespace rankwise::detail
