#include "engine/aggregate/histogram_bins.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace rankwise::detail {
namespace {

constexpr std::size_t kFewestSlots = 1024;

// An end that has to move goes half as far again, so that a box is rebuilt only a few times.
Bounds stretched(Bounds side, Bounds part, Bounds limit) {
  Bounds wide = side.hull(part);
  limit = limit.hull(wide);
  const std::uint64_t slack = std::min(wide.spread() / 2, kMostDenseCells);
  const std::uint64_t below = std::min(slack, Bounds{limit.least, wide.least}.spread());
  const std::uint64_t above = std::min(slack, Bounds{wide.most, limit.most}.spread());
  if (part.least < side.least) wide.least -= static_cast<std::int64_t>(below);
  if (part.most > side.most) wide.most += static_cast<std::int64_t>(above);
  return wide;
}

void copy_rows(const std::uint64_t* counts, std::size_t rows, std::size_t length, std::uint64_t* to,
               std::size_t stride) {
  for (std::size_t row = 0; row < rows; ++row) {
    std::copy_n(counts + row * length, length, to + row * stride);
  }
}

std::uint64_t hash_of(BinValues values) {
  constexpr std::uint64_t kGoldenRatio = 0x9E37'79B9'7F4A'7C15;
  std::uint64_t hash = 0;
  for (const std::int64_t value : values) {
    hash = (hash + static_cast<std::uint64_t>(value)) * kGoldenRatio;
    hash ^= hash >> 32;
  }
  return hash * kGoldenRatio >> 32;
}

void append(Histogram& table, BinValues values, std::uint64_t count) {
  for (const std::int64_t value : values) table.values.push_back(value);
  table.counts.push_back(count);
}

}  // namespace

bool DenseBins::grow(Box part) {
  wanted_.assign(part.begin(), part.end());
  for (std::size_t i = 0; i < box_.size(); ++i) {
    wanted_[i] = stretched(box_[i], part[i], limits_[i]);
  }
  const std::uint64_t cells = cells_in(wanted_);
  if (cells > most_cells_) {
    outgrown_ = true;
    return false;
  }
  const auto old_counts = std::exchange(counts_, std::vector<std::uint64_t>(cells + kCountSlack));
  const auto old_box = std::exchange(box_, wanted_);
  if (!old_counts.empty()) add(old_box, old_counts.data(), copy_rows);
  return true;
}

Histogram DenseBins::take() {
  Histogram table{limits_.size()};
  if (counts_.empty()) return table;
  std::vector<std::int64_t> scratch;
  each_bin(box_, counts_.data(), scratch,
           [&](BinValues values, std::uint64_t count) { append(table, values, count); });
  if (std::exchange(outgrown_, false)) {
    // The values have moved away, so the next box starts where they are.
    box_.clear();
    counts_.clear();
  }
  std::ranges::fill(counts_, 0);
  return table;
}

std::uint32_t& SparseBins::slot_for(BinValues values) {
  for (std::size_t probe = hash_of(values);; ++probe) {
    std::uint32_t& slot = slots_[probe & (slots_.size() - 1)];
    if (slot == 0) return slot;
    // A predicate keeps this a loop, which beats a call to memcmp on so few values.
    if (std::ranges::equal(values, values_of(slot - 1), std::equal_to())) return slot;
  }
}

void SparseBins::grow() {
  slots_.assign(std::max(kFewestSlots, 2 * slots_.size()), 0);
  for (std::uint32_t bin = 0; bin < bins_.counts.size(); ++bin) slot_for(values_of(bin)) = bin + 1;
}

void SparseBins::add(BinValues values, std::uint64_t count) {
  if (slots_.empty()) grow();
  std::uint32_t& slot = slot_for(values);
  if (slot != 0) {
    bins_.counts[slot - 1] += count;
    return;
  }
  require_bins(bins_.counts.size() + 1);
  append(bins_, values, count);
  slot = static_cast<std::uint32_t>(bins_.counts.size());
  if (2 * bins_.counts.size() > slots_.size()) grow();
}

Histogram SparseBins::take() {
  std::vector<std::uint32_t> order(bins_.counts.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, [&](std::uint32_t a, std::uint32_t b) {
    return std::ranges::lexicographical_compare(values_of(a), values_of(b));
  });
  Histogram table{bins_.columns};
  table.values.reserve(bins_.values.size());
  table.counts.reserve(order.size());
  for (const std::uint32_t bin : order) append(table, values_of(bin), bins_.counts[bin]);
  *this = SparseBins(table.columns);
  return table;
}

}  // namespace rankwise::detail
