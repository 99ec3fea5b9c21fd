#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "kernels/base/object.hpp"
#include "kernels/tiles/column.hpp"
#include "kernels/tiles/dispatched.hpp"
#include "kernels/tiles/selection.hpp"
#include "kernels/tiles/tile.hpp"

namespace rankwise::detail {

using TileFunction = std::function<void(const Tile&, Column&)>;

class TileReader;
// Writes the values of the chosen lanes of the open tile, and touches no others.
using BatchFunction = std::function<void(TileReader&, const Selection&, Column&)>;

// An integer function of an object, built in or a user's.
struct Statistic {
  std::string name;
  std::string definition;
  // Proven for the family at this size. They choose the lanes and size the histogram.
  Bounds bounds;
  // The plain twin, straight from the definition. It serves objects of any size.
  std::function<std::int64_t(ObjectView)> of_object = {};

  // The same for every lane of a tile with a head and tails. The column's lanes hold the bounds'
  // spread, the code's largest symbol and `largest_working_value`, and are at most `widest_lanes`.
  TileFunction of_tile = {};
  std::int64_t largest_working_value = 0;
  // Time for a lane of of_tile, where a simple fold is 1. It orders the conditions of a filter.
  int cost = 1;
  LaneWidth widest_lanes = LaneWidth::four;

  // For users' code: of_object over many objects, without a call for each. Every thread makes its
  // own, which checks the bounds and reports the lane that fails.
  std::function<BatchFunction()> make_batch_function = {};

  // If not empty, these arguments give it no value. A job that uses it is refused with this text.
  std::string unavailable = {};
  bool is_users = false;  // a plugin's or a program's, which may have taken a built-in name
};

// A statistic that takes a literal, such as contains(1324).
struct StatisticFunction {
  std::string name;
  std::string definition;
  std::string example_argument;
  std::function<Statistic(std::string_view argument)> make;
};

// A family's vector file exports a table of these for each instruction set.
struct TileKernel {
  std::string_view statistic;
  void (*run)(const Tile&, Column&);
};
using TileKernels = std::span<const TileKernel>;

// Sets of_tile in each statistic that has a kernel of its name.
std::vector<Statistic> with_kernels(std::vector<Statistic> statistics, TileKernels kernels);

}  // namespace rankwise::detail
