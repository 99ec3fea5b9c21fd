#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/expression/evaluator.hpp"
#include "engine/run/listing.hpp"
#include "engine/scan/decimal_text.hpp"
#include "kernels/tiles/tile_text.hpp"

namespace rankwise::detail {

// What the threads of a listing share.
struct ListingPlan {
  ListingPlan(const Family& family, const Order& in, const Listing& listing);

  const Order& order;
  const Form& form;
  bool ranks;
  Program program;
  std::optional<Program::Id> where;
  std::vector<Program::Id> with;
};

// One thread's pipeline: tiles, through the filter, into lines.
class LineMaker {
 public:
  explicit LineMaker(const ListingPlan& plan);

  void start(const Interval& positions);
  // Appends the lines of the next tile. False once there is none, or after a failure.
  bool append_tile(PackedList<char>& lines);
  const std::optional<std::string>& failure() const { return failure_; }

 private:
  Tile next_tile();
  void append(const Tile& tile, PackedList<char>& lines);
  void append_with_columns(LaneList lanes, PackedList<char>& lines);

  const ListingPlan& plan_;
  std::unique_ptr<TileStream> stream_;
  Evaluator evaluator_;
  TileText text_;
  DecimalText decimals_;
  Interval left_;
  std::size_t most_lanes_;
  std::optional<std::string> failure_;

  std::vector<Lane> lanes_;
  std::vector<const Column*> columns_;
  PackedList<char> objects_;
};

}  // namespace rankwise::detail
