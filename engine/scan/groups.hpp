#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/aggregate/list_numbers.hpp"
#include "engine/scan/sink.hpp"

namespace rankwise::detail {

// The columns of a `--by` as columns of integers: each distinct array gets a number.
class GroupColumns {
 public:
  GroupColumns(const Program& program, std::vector<Program::Value> values);

  const std::vector<Bounds>& bounds() const { return bounds_; }
  const std::vector<std::size_t>& array_columns() const { return array_columns_; }

  // For the two phases of a Sink. After both, the matches' lanes have values.
  void evaluate(const Matches& matches);
  void number_arrays(const Matches& matches);
  const std::vector<const Column*>& columns() const { return columns_; }

  // By their numbers.
  const ListNumbers<std::int64_t>& arrays() const { return arrays_; }
  void forget_arrays() { arrays_.clear(); }

 private:
  std::vector<Program::Value> values_;
  std::vector<Bounds> bounds_;
  std::vector<std::size_t> array_columns_;
  std::vector<const Column*> columns_;
  std::vector<Column> numbered_;  // for each of array_columns_
  ListNumbers<std::int64_t> arrays_;
  std::vector<Lane> lanes_;
};

// Numbers the groups from 0. While their values lie in a small box, a lane's group is its cell of
// that box, which needs no hashing.
class GroupNumbers {
 public:
  // Gives each chosen lane a cell. Returns whether cells now stand for other groups than before.
  bool find_cells(std::span<const Column* const> columns, const Selection& lanes);
  std::size_t cell_count() const { return groups_of_cells_.size(); }
  // Those of the other lanes are below cell_count() too.
  const std::uint16_t* cells() const { return cells_.data(); }
  std::size_t group_of(std::size_t lane) {
    std::size_t& group = groups_of_cells_[cells_[lane]];
    return group != kUnknown ? group : group = look_up(lane);
  }

  std::size_t size() const { return groups_.size(); }
  std::span<const std::int64_t> values_of(std::size_t group) const { return groups_[group]; }
  void clear();

 private:
  static constexpr std::size_t kUnknown = SIZE_MAX;

  bool fit_box(const Selection& lanes);
  std::size_t look_up(std::size_t lane);

  std::span<const Column* const> columns_;
  std::vector<Bounds> box_;
  bool has_box_ = false;  // else each lane is a cell of its own
  std::vector<std::uint16_t> cells_ = std::vector<std::uint16_t>(kTileLanes);
  std::vector<std::size_t> groups_of_cells_;
  ListNumbers<std::int64_t> groups_;
  Integers values_;
};

}  // namespace rankwise::detail
