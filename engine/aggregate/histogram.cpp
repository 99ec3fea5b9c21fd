#include "engine/aggregate/histogram.hpp"

#include <algorithm>
#include <compare>
#include <span>

#include <iterator>
#include "kernels/base/error.hpp"

namespace rankwise::detail {
namespace {

std::span<const std::int64_t> values_of(const Histogram& table, std::size_t bin) {
  return std::span(table.values).subspan(bin * table.columns, table.columns);
}

std::strong_ordering compare(const Histogram& a, std::size_t i, const Histogram& b, std::size_t j) {
  const auto left = values_of(a, i), right = values_of(b, j);
  return std::lexicographical_compare_three_way(left.begin(), left.end(), right.begin(),
                                                right.end());
}

constexpr unsigned kCountBits = 64;

std::size_t bins_in_either(const Histogram& a, const Histogram& b) {
  std::size_t shared = 0;
  for (std::size_t i = 0, j = 0; i < a.counts.size() && j < b.counts.size();) {
    const std::strong_ordering order = compare(a, i, b, j);
    shared += std::is_eq(order) ? 1 : 0;
    i += std::is_lteq(order) ? 1 : 0;
    j += std::is_gteq(order) ? 1 : 0;
  }
  return a.counts.size() + b.counts.size() - shared;
}

// `arrays` ascend, and include the table's.
void index_arrays_in(const std::vector<Integers>& arrays, Histogram& table) {
  std::vector<std::int64_t> places;
  places.reserve(table.arrays.size());
  for (const Integers& array : table.arrays)
    places.push_back(std::ranges::lower_bound(arrays, array) - arrays.begin());
  for (std::size_t start = 0; start < table.values.size(); start += table.columns) {
    for (const std::size_t column : table.array_columns)
      table.values[start + column] = places[table.values[start + column]];
  }
  table.arrays = arrays;
}

}  // namespace

void require_bins(std::uint64_t bins) {
  if (bins <= kMostBins) return;
  fail(
      "a table has more than {} non-empty bins, which is the limit; give --by fewer columns, "
      "group values with / or %, or filter with --where",
      kMostBins);
}

BigInt Histogram::count(std::size_t bin) const {
  return carries.empty() ? BigInt(counts[bin]) : BigInt((carries[bin] << kCountBits) + counts[bin]);
}

std::span<const std::int64_t> Histogram::cell(std::size_t bin, std::size_t column) const {
  const std::int64_t& value = values[bin * columns + column];
  if (std::ranges::count(array_columns, column) != 0) return arrays[value];
  return {&value, 1};
}

void Histogram::push_count(const BigInt& count) {
  counts.push_back(count.get_ui());
  if (carries.empty() && count.fits_ulong_p()) return;
  carries.resize(counts.size());
  carries.back() = count >> kCountBits;
}

void Histogram::merge(Histogram other) {
  if (counts.empty() && (columns == 0 || columns == other.columns)) {
    *this = std::move(other);
    return;
  }
  if (other.counts.empty()) return;
  if (arrays != other.arrays) {
    std::vector<Integers> all;
    std::ranges::set_union(arrays, other.arrays, std::back_inserter(all));
    Histogram mine = *this;
    index_arrays_in(all, mine);
    index_arrays_in(all, other);
    mine.merge(std::move(other));
    *this = std::move(mine);
    return;
  }
  if (columns != other.columns) {
    fail("cannot merge a table of {} columns with one of {}", columns, other.columns);
  }
  const std::size_t bins = bins_in_either(*this, other);
  require_bins(bins);

  // In place, since a large table is merged into again and again. Each bin moves back, or stays.
  const std::size_t width = sums.size() / counts.size();
  const std::size_t own = counts.size();
  if (!carries.empty() || !other.carries.empty()) {
    carries.resize(bins);
    other.carries.resize(other.counts.size());
  }
  values.resize(bins * columns);
  counts.resize(bins);
  sums.resize(bins * width);
  const auto move_bin = [&](Histogram& from, std::size_t bin, std::size_t to) {
    for (std::size_t i = 0; i < columns; ++i)
      values[to * columns + i] = from.values[bin * columns + i];
    for (std::size_t i = 0; i < width; ++i) sums[to * width + i].swap(from.sums[bin * width + i]);
    counts[to] = from.counts[bin];
    if (!carries.empty()) carries[to] = from.carries.empty() ? 0 : from.carries[bin];
  };
  for (std::size_t mine = own, theirs = other.counts.size(), to = bins; theirs > 0;) {
    const std::strong_ordering order =
        mine == 0 ? std::strong_ordering::less : compare(*this, mine - 1, other, theirs - 1);
    if (std::is_lt(order)) {
      move_bin(other, --theirs, --to);
      continue;
    }
    if (--mine != --to) move_bin(*this, mine, to);
    if (std::is_gt(order)) continue;
    --theirs;
    for (std::size_t i = 0; i < width; ++i) sums[to * width + i] += other.sums[theirs * width + i];
    if (!other.carries.empty()) carries[to] += other.carries[theirs];
    if (!__builtin_add_overflow(counts[to], other.counts[theirs], &counts[to])) continue;
    carries.resize(bins);
    ++carries[to];
  }
}

}  // namespace rankwise::detail
