#include "engine/scan/groups.hpp"

#include <numeric>
#include <utility>

#include "engine/aggregate/column_scan.hpp"
#include "engine/expression/array_column.hpp"

namespace rankwise::detail {
namespace {

constexpr double kMostGroupCells = 1 << 14;

double cells_of_box(const std::vector<Bounds>& box) {
  double cells = 1;
  for (const Bounds side : box) cells *= static_cast<double>(side.spread()) + 1;
  return cells;
}

// In whole blocks, which the compiler vectorizes. A lane outside the box counts as on its edge.
template <class T>
void add_digits(const T* __restrict lanes, Bounds side, std::size_t size,
                std::uint16_t* __restrict cells) {
  const auto least = static_cast<T>(side.least);
  const auto spread = static_cast<T>(side.spread());
  const auto base = static_cast<std::uint16_t>(side.spread() + 1);
  for (std::size_t block = 0; block < size; block += kWidestVector) {
    for (std::size_t i = block; i < block + kWidestVector; ++i)
      cells[i] = static_cast<std::uint16_t>(cells[i] * base +
                                            std::min(static_cast<T>(lanes[i] - least), spread));
  }
}

}  // namespace

GroupColumns::GroupColumns(const Program& program, std::vector<Program::Value> values)
    : values_(std::move(values)), columns_(values_.size()) {
  for (const auto& [kind, id] : values_) {
    if (kind == ValueKind::array) array_columns_.push_back(bounds_.size());
    bounds_.push_back(kind == ValueKind::array ? Bounds{0, UINT32_MAX} : program.bounds(id));
    if (kind == ValueKind::array) numbered_.emplace_back(bounds_.back());
  }
}

void GroupColumns::evaluate(const Matches& matches) {
  auto numbered = numbered_.begin();
  for (std::size_t i = 0; i < values_.size(); ++i) {
    if (values_[i].kind != ValueKind::array) {
      columns_[i] = &matches.evaluator.column(values_[i].id, matches.lanes);
      continue;
    }
    matches.evaluator.arrays(values_[i].id, matches.lanes);
    columns_[i] = &*numbered++;
  }
}

void GroupColumns::number_arrays(const Matches& matches) {
  if (!numbered_.empty()) chosen_lanes(matches.lanes, lanes_);
  for (std::size_t i = 0; i < numbered_.size(); ++i) {
    const ArrayColumn& arrays =
        matches.evaluator.arrays(values_[array_columns_[i]].id, matches.lanes);
    for (const Lane lane : lanes_)
      numbered_[i].lanes<std::uint32_t>()[lane] =
          static_cast<std::uint32_t>(arrays_.number_of(arrays[lane]));
  }
}

// The box grows while it can, so that it soon holds every tile.
bool GroupNumbers::fit_box(const Selection& lanes) {
  const auto holds = [](Bounds side, Bounds range) { return side.hull(range) == side; };
  const auto range_in = [&](const Column& column) {
    constexpr std::uint64_t kFewValues = 64;
    return column.bounds().spread() < kFewValues && columns_.size() < 3 ? column.bounds()
                                                                        : range_of(column, lanes);
  };
  bool fits = has_box_;
  for (std::size_t i = 0; fits && i < columns_.size(); ++i)
    fits = holds(box_[i], range_in(*columns_[i]));
  if (fits) return false;

  std::vector<Bounds> own;
  for (const Column* column : columns_) own.push_back(range_in(*column));
  for (std::size_t i = 0; has_box_ && i < own.size(); ++i) box_[i] = box_[i].hull(own[i]);
  if (!has_box_ || cells_of_box(box_) > kMostGroupCells) box_ = own;
  has_box_ = cells_of_box(box_) <= kMostGroupCells;
  groups_of_cells_.assign(has_box_ ? static_cast<std::size_t>(cells_of_box(box_)) : lanes.size,
                          kUnknown);
  return true;
}

bool GroupNumbers::find_cells(std::span<const Column* const> columns, const Selection& lanes) {
  columns_ = columns;
  const bool has_changed = fit_box(lanes);
  if (!has_box_) {
    std::iota(cells_.begin(), cells_.begin() + static_cast<std::ptrdiff_t>(lanes.size),
              std::uint16_t{0});
    return true;
  }
  std::fill_n(cells_.begin(), lanes.size, 0);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    with_lane_type(columns[i]->width(), [&]<class T>(T) {
      add_digits(columns[i]->lanes<T>(), box_[i], lanes.size, cells_.data());
    });
  }
  return has_changed;
}

std::size_t GroupNumbers::look_up(std::size_t lane) {
  values_.clear();
  for (const Column* column : columns_) values_.push_back(column->get(lane));
  return groups_.number_of(values_);
}

void GroupNumbers::clear() {
  groups_.clear();
  has_box_ = false;
}

}  // namespace rankwise::detail
