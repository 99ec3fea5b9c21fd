#include "engine/merge/residue.hpp"

#include <algorithm>

#include <ranges>
#include <utility>
#include "kernels/base/varints.hpp"

namespace rankwise::detail {
namespace {

using expression::Operation;

Reckoning exactly(std::int64_t value) { return {.values = {value, value}}; }

Reckoning reckon_within_bounds(const expression::Node& node, const Reckoning& left,
                               const Reckoning& right) {
  if (!is_connective(node.operation) && Residue::is_settled(left) && Residue::is_settled(right)) {
    if (const auto value = apply(node.operation, left.values.least, right.values.least))
      return exactly(*value);
  }
  Reckoning result = reckon(node, left, right);
  const Bounds both{std::max(result.values.least, node.bounds.least),
                    std::min(result.values.most, node.bounds.most)};
  if (both.least <= both.most) result.values = both;
  return result;
}

bool is_associative(const expression::Node& node) {
  // Then no run of the terms can overflow either.
  constexpr Bounds kModest{-(std::int64_t{1} << 61), std::int64_t{1} << 61};
  switch (node.operation) {
    case Operation::add:
      return kModest.contains(node.bounds.least) && kModest.contains(node.bounds.most);
    case Operation::minimum:
    case Operation::maximum:
    case Operation::both:
    case Operation::either: return true;
    default: return false;
  }
}

}  // namespace

Residue::Residue(const Product& product, bool ends)
    : product_(product), ends_(ends), roots_{product.filter}, loaded_(product.cells.size()) {
  for (const Product::Column& column : product.columns) {
    if (column.cell) roots_.push_back(*column.cell);
  }
}

// Gives each cell its bounds from the length alone, and tells which have no more to learn. The end
// of an object is not yet known to the second.
void Residue::reckon_untouched(std::int64_t length, std::vector<bool>& finished) {
  const std::vector<Product::Cell>& cells = product_.cells;
  values_.resize(cells.size());
  finished.assign(cells.size(), false);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const expression::Node& node = cells[i].node;
    values_[i] = {.values = node.bounds};
    if (has_right(node.operation)) {
      values_[i] = reckon_within_bounds(node, values_[node.left], values_[node.right]);
      finished[i] = finished[node.left] && finished[node.right];
    } else if (node.operation == Operation::length) {
      values_[i].values.least = std::clamp(length, node.bounds.least, node.bounds.most);
    } else if (node.operation == Operation::number) {
      finished[i] = cells[i].last_index <= length;
    }
    finished[i] = finished[i] || is_settled(values_[i]);
  }
}

// An object has this length, and so 0 at every later index.
void Residue::reckon_end() {
  for (Index cell = 0; cell < product_.cells.size(); ++cell) {
    const expression::Node& node = product_.cells[cell].node;
    if (has_right(node.operation)) {
      values_[cell] = reckon_within_bounds(node, values_[node.left], values_[node.right]);
    } else if (node.operation == Operation::length) {
      values_[cell] = exactly(length_);
    } else if (node.operation == Operation::number && !is_touched(cell)) {
      values_[cell] = exactly(0);
    }
  }
}

// In a chain (a + b) + c whose later terms are untouched, those are added up once for the level.
// A link that is passed over now was passed over at all earlier levels, so no key holds it.
Residue::Instruction Residue::computation(Index cell, const std::vector<bool>& finished) {
  const std::vector<Product::Cell>& cells = product_.cells;
  const expression::Node& node = cells[cell].node;
  Instruction step{.kind = Instruction::Kind::computed,
                   .cell = cell,
                   .left = static_cast<Index>(node.left),
                   .right = static_cast<Index>(node.right)};
  if (!is_associative(node) || is_touched(step.right)) return step;
  Reckoning run = values_[step.right];
  while (cells[step.left].users == 1 && is_touched(step.left) && !finished[step.left]) {
    const expression::Node& link = cells[step.left].node;
    if (link.operation != node.operation || !is_associative(link) || is_touched(link.right)) break;
    run = reckon(node, values_[link.right], run);
    step.left = static_cast<Index>(link.left);
  }
  if (step.left == node.left) return step;
  step.right = static_cast<Index>(values_.size());
  values_.push_back(run);
  return step;
}

void Residue::prepare(std::int64_t length) {
  using Kind = Instruction::Kind;
  if (std::exchange(length_, length) == length) return;
  const std::vector<Product::Cell>& cells = product_.cells;
  std::vector<bool> before;
  std::vector<bool> after;
  reckon_untouched(ends_ ? length : length - 1, before);
  reckon_untouched(length, after);
  if (ends_) reckon_end();

  program_.clear();
  std::vector<bool> is_read(cells.size());
  awaits_numbers_ = false;
  for (const Index root : roots_) {
    is_read[root] = true;
    awaits_numbers_ = awaits_numbers_ || (!is_touched(root) && cells[root].last_index > length);
  }
  for (auto cell = static_cast<Index>(cells.size()); cell-- > 0;) {
    if (!is_read[cell] || is_settled(values_[cell])) continue;
    const Operation operation = cells[cell].node.operation;
    Instruction step{.kind = Kind::given, .cell = cell};
    if (!is_touched(cell)) {
      if (operation != Operation::number || product_.trend == Prefixes::Trend::none) continue;
      step.kind = Kind::foreseen;
    } else if (!before[cell] && has_right(operation)) {
      step = computation(cell, after);
      is_read[step.left] = true;
      if (step.right < cells.size()) is_read[step.right] = true;
    } else if (operation == Operation::number && !before[cell] && cells[cell].from_end == 0) {
      step.kind = Kind::number;
    }
    step.is_finished = after[cell];
    step.reads_later = cells[cell].last_index > length;
    program_.push_back(step);
  }
  needed_.resize(values_.size());
}

void Residue::mark_roots() {
  ++stamp_;
  for (const Index root : roots_) needed_[root] = stamp_;
}

KeyView Residue::take(KeyView& key) {
  const KeyView whole = key;
  while (take_varint(key) != 0) take_varint(key);
  return whole.substr(0, whole.size() - key.size());
}

void Residue::load(KeyView key) {
  mark_roots();
  while (const std::uint64_t entry = take_varint(key)) {
    values_[entry - 1] = exactly(take_signed(key));
    loaded_[entry - 1] = stamp_;
  }
  active_.clear();
  for (Instruction step : program_) {
    if (needed_[step.cell] != stamp_) continue;
    if (loaded_[step.cell] == stamp_) {
      step.kind = Instruction::Kind::given;
    } else if (step.kind == Instruction::Kind::given) {
      // Unless set() follows, it was finished and had no value.
      values_[step.cell] = {.values = product_.cells[step.cell].node.bounds, .may_fail = true};
    } else if (step.kind == Instruction::Kind::computed) {
      needed_[step.left] = needed_[step.right] = stamp_;
    }
    active_.push_back(step);
  }
}

Reckoning Residue::foresee(Index cell, std::int64_t number) const {
  Bounds values = product_.cells[cell].node.bounds;
  if (product_.trend == Prefixes::Trend::not_increasing) {
    values.most = std::clamp(number, values.least, values.most);
  } else if (product_.trend == Prefixes::Trend::increasing && product_.length.spread() == 0) {
    values.least =
        std::clamp(number + product_.cells[cell].first_index - length_, values.least, values.most);
  }
  return {.values = values};
}

void Residue::evaluate(std::int64_t number) {
  for (const Instruction& step : active_ | std::views::reverse) {
    switch (step.kind) {
      case Instruction::Kind::given: break;
      case Instruction::Kind::number: {
        const int bit = product_.cells[step.cell].bit;
        values_[step.cell] = exactly(bit < 0 ? number : number >> bit & 1);
        break;
      }
      case Instruction::Kind::foreseen: values_[step.cell] = foresee(step.cell, number); break;
      case Instruction::Kind::computed:
        values_[step.cell] = reckon_within_bounds(product_.cells[step.cell].node,
                                                  values_[step.left], values_[step.right]);
    }
  }
}

void Residue::store(KeyBuffer& key) {
  mark_roots();
  needs_numbers_ = awaits_numbers_;
  for (const Instruction& step : active_) {
    if (needed_[step.cell] != stamp_ || step.kind == Instruction::Kind::foreseen) continue;
    if (const Reckoning& value = values_[step.cell]; is_settled(value)) {
      put_varint(key, step.cell + 1);
      put_signed(key, value.values.least);
    } else if (!step.is_finished) {
      needs_numbers_ = needs_numbers_ || step.reads_later;
      if (step.kind == Instruction::Kind::computed)
        needed_[step.left] = needed_[step.right] = stamp_;
    }
  }
  put_varint(key, 0);
}

}  // namespace rankwise::detail
