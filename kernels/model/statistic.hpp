#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "kernels/base/big.hpp"
#include "kernels/base/object.hpp"
#include "kernels/model/machine.hpp"
#include "kernels/model/prefix_tree.hpp"
#include "kernels/tiles/column.hpp"
#include "kernels/tiles/dispatched.hpp"
#include "kernels/tiles/selection.hpp"
#include "kernels/tiles/tile.hpp"

namespace rankwise::detail {

using TileFunction = std::function<void(const Tile&, Column&)>;

struct TreeFold;
class TileReader;
// Writes the values of the chosen lanes of the open tile, and touches no others.
using BatchFunction = std::function<void(TileReader&, const Selection&, Column&)>;

// A number for each object, built in or a user's.
struct Statistic {
  std::string name;
  std::string definition;
  // Proven for the family at this size. They choose the lanes and size the histogram.
  Bounds bounds;
  // Straight from the definition, for an object of any size. It is the reference for `of_tile`,
  // and `verify` calls it that function's plain twin.
  std::function<std::int64_t(ObjectView)> of_object = {};

  // The vector kernel: the same for every lane of a tile with a head and tails. The column's lanes
  // hold the bounds' spread, the code's largest symbol and `largest_working_value`. Where that
  // takes more than `widest_lanes`, `of_object` serves instead.
  TileFunction of_tile = {};
  // Lanes wrap, which is harmless in a sum. This bounds what the kernel compares or shifts.
  std::int64_t largest_working_value = 0;
  // Time for a lane of of_tile, where a simple fold is 1. It orders the conditions of a filter.
  int cost = 1;
  LaneWidth widest_lanes = LaneWidth::four;
  // The kernel keeps nothing for each row, so it also takes tails deeper than kDeepestTail.
  bool takes_any_depth = false;

  // For the prefixes of the family's default order. Without it, `bounds` hold until a leaf.
  std::function<BoundsFunction()> on_prefixes = {};
  std::function<Sieve()> make_sieve = {};
  std::int64_t sieved_value = 1;
  // Along each of the family's machines, by index. One that is empty or missing cannot merge.
  std::vector<FoldMaker> folds = {};
  // A user's fold over trees.
  std::shared_ptr<const TreeFold> tree_fold = {};

  // For users' code: of_object over many objects, without a call for each. Every thread makes its
  // own, which checks the bounds and reports the lane that fails.
  std::function<BatchFunction()> make_batch_function = {};

  // If not empty, these arguments give it no value. A job that uses it is refused with this text.
  std::string unavailable = {};
  bool is_users = false;  // a plugin's or a program's, which may have taken a built-in name

  // Its values and bounds are the keys of kernels/base/real.hpp, and its column has 8-byte lanes.
  // All ways to compute it must agree to the last bit.
  bool is_real = false;
  // For one that can pass 64 bits, where `of_object` fails. Sums read this.
  std::function<BigInt(ObjectView)> exactly = {};
};

// A list of integers for each object, such as a tree's degrees. Many threads may call it.
struct ArrayStatistic {
  std::string name;
  std::string definition;
  Bounds length = {0, INT32_MAX};
  Bounds numbers = Bounds::any();
  // Overwrites the list. A user's fails with an Error that names it.
  std::function<void(ObjectView, Integers&)> of_object = {};
  bool is_users = false;
};

// A function from a family to itself. Many threads may call it.
struct Map {
  std::string name;
  std::string definition;
  // Overwrites the image. A user's fails with an Error that names it.
  std::function<void(ObjectView, Object& image)> apply;
  // Every image is proven to be in the whole family, and so none is checked.
  bool is_closed = false;
  bool is_users = false;
};

// A statistic that takes a literal, such as contains(1324).
struct StatisticFunction {
  std::string name;
  std::string definition;
  std::string example_argument;
  std::function<Statistic(std::string_view argument)> make;
};

// A family's vector file returns a struct of these, with a member for each statistic. The member is
// a reference, so the compiler refuses one that is left out, as it does one that is misspelled.
using TileKernel = void (&)(const Tile&, Column&);

// For a BoundsFunction that keeps nothing from node to node, or whose copies each keep their own.
inline std::function<BoundsFunction()> each_thread(BoundsFunction function) {
  return [function = std::move(function)] { return function; };
}

// For sizes that the kernels do not suit.
std::vector<Statistic> without_kernels(std::vector<Statistic> statistics);

}  // namespace rankwise::detail
