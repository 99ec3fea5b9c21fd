#include <algorithm>
#include <array>

#include "kernels/families/rational_dyck/rational_dyck.hpp"

namespace rankwise::detail::rational_dyck {
namespace {

std::int64_t area(Rectangle rectangle, ObjectView path) {
  std::int64_t cells = rectangle.cells_below(rectangle.ups);
  std::int64_t column = 0;
  for (const Symbol step : path) {
    if (step == 1) cells -= column;
    column += 1 - step;
  }
  return cells;
}

struct TailDinv : TailTable {
  using TailTable::TailTable;
};

}  // namespace

std::int64_t Rectangle::cells_below(std::int64_t row) const {
  std::int64_t cells = 0;
  for (std::int64_t below = 0; below < row; ++below) cells += below * acrosses / ups;
  return cells;
}

// For a cell above the path, take the 0 below it and the 1 to its right. The difference of their
// levels is ups (arm + 1) - acrosses leg, which turns the definition into is_diagonal_pair().
std::int64_t dinv(Rectangle rectangle, ObjectView steps) {
  Integers levels;  // where the 0s before the latest run start, ascending
  levels.reserve(steps.size());
  std::int64_t level = 0;
  std::int64_t run = 0;
  std::int64_t pairs = 0;
  for (const Symbol step : steps) {
    if (step == 0) {
      ++run;
    } else {
      // The run goes in from the top, so that no level moves twice.
      levels.resize(levels.size() + run);
      for (auto end = levels.end() - run; run > 0; --run) {
        const std::int64_t start = level + run * rectangle.ups;
        const auto place = std::upper_bound(levels.begin(), end, start);
        *(std::copy_backward(place, end, end + run) - 1) = start;
        end = place;
      }
      const auto higher = std::ranges::upper_bound(levels, level);
      pairs += std::upper_bound(higher, levels.end(), level + rectangle.ups + rectangle.acrosses) -
               higher;
    }
    level += rectangle.rise(step);
  }
  return pairs;
}

const TailTable& dinv_of_tails(Rectangle rectangle, const TailTable& tails) {
  const auto make = [&] {
    const auto most = std::min<std::int64_t>(rectangle.cells_below(rectangle.ups),
                                             kDeepestTail * kDeepestTail / 4);
    TailDinv made(tails.size(), 1, static_cast<Symbol>(most));
    Object tail(tails.depth());
    for (std::size_t lane = 0; lane < tails.size(); ++lane) {
      for (std::size_t row = 0; row < tail.size(); ++row) tail[row] = tails.get(row, lane);
      made.fill(0, lane, 1, static_cast<Symbol>(dinv(rectangle, tail)));
    }
    return made;
  };
  return tails.derived(make, std::array{rectangle.ups, rectangle.acrosses});
}

std::vector<Statistic> statistics(Rectangle rectangle) {
  const Kernels kernel = kernels();
  const Bounds cells{0, rectangle.cells_below(rectangle.ups)};
  return {{.name = "area",
           .definition = "The number of whole cells between the path and the diagonal.",
           .bounds = cells,
           .of_object = std::bind_front(area, rectangle),
           .of_tile = std::bind_front(&kernel.area, cells.most),
           .takes_any_depth = true},
          {.name = "dinv",
           .definition = "The number of cells above the path whose arm and leg have "
                         "arm / (leg + 1) <= B / A < (arm + 1) / leg.",
           .bounds = cells,
           .of_object = std::bind_front(dinv, rectangle),
           .of_tile = std::bind_front(&kernel.dinv, rectangle),
           .cost = 3}};
}

}  // namespace rankwise::detail::rational_dyck
