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

// A table that has run out comes last.
std::strong_ordering compare(const Histogram& a, std::size_t i, const Histogram& b, std::size_t j) {
  if (i == a.counts.size()) return std::strong_ordering::greater;
  if (j == b.counts.size()) return std::strong_ordering::less;
  const auto left = values_of(a, i), right = values_of(b, j);
  return std::lexicographical_compare_three_way(left.begin(), left.end(), right.begin(),
                                                right.end());
}

constexpr std::size_t kNoBin = SIZE_MAX;
constexpr unsigned kCountBits = 64;

// Calls visit(values, bin of a, bin of b) for each bin of the sum, in order.
template <class Visit>
void each_bin_of_sum(const Histogram& a, const Histogram& b, Visit visit) {
  for (std::size_t i = 0, j = 0; i < a.counts.size() || j < b.counts.size();) {
    const std::strong_ordering order = compare(a, i, b, j);
    const auto values = std::is_lteq(order) ? values_of(a, i) : values_of(b, j);
    visit(values, std::is_lteq(order) ? i++ : kNoBin, std::is_gteq(order) ? j++ : kNoBin);
  }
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

void push_sums(const Histogram& a, std::size_t i, const Histogram& b, std::size_t j,
               std::vector<BigInt>& sums) {
  const std::span<const BigInt> first = i == kNoBin ? b.sums_of(j) : a.sums_of(i);
  for (std::size_t each = 0; each < first.size(); ++each) {
    sums.push_back(first[each]);
    if (i != kNoBin && j != kNoBin) sums.back() += b.sums_of(j)[each];
  }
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

void Histogram::merge(const Histogram& other) {
  if (counts.empty() && (columns == 0 || columns == other.columns)) {
    *this = other;
    return;
  }
  if (other.counts.empty()) return;
  if (arrays != other.arrays) {
    std::vector<Integers> all;
    std::ranges::set_union(arrays, other.arrays, std::back_inserter(all));
    Histogram mine = *this;
    Histogram theirs = other;
    index_arrays_in(all, mine);
    index_arrays_in(all, theirs);
    mine.merge(theirs);
    *this = std::move(mine);
    return;
  }
  if (columns != other.columns) {
    fail("cannot merge a table of {} columns with one of {}", columns, other.columns);
  }
  std::size_t bins = 0;
  each_bin_of_sum(*this, other, [&](auto, auto, auto) { ++bins; });
  require_bins(bins);

  Histogram sum{columns, std::vector<std::int64_t>(bins * columns)};
  sum.counts.reserve(bins);
  auto next = sum.values.begin();
  each_bin_of_sum(
      *this, other, [&](std::span<const std::int64_t> bin, std::size_t i, std::size_t j) {
        for (const std::int64_t value : bin) *next++ = value;
        if (!sums.empty()) push_sums(*this, i, other, j, sum.sums);
        const std::uint64_t mine = i == kNoBin ? 0 : counts[i];
        const std::uint64_t low = mine + (j == kNoBin ? 0 : other.counts[j]);
        if (low >= mine && carries.empty() && other.carries.empty() && sum.carries.empty()) {
          sum.counts.push_back(low);
        } else {
          sum.push_count((i == kNoBin ? 0 : count(i)) + (j == kNoBin ? 0 : other.count(j)));
        }
      });
  sum.array_columns = std::move(array_columns);
  sum.arrays = std::move(arrays);
  *this = std::move(sum);
}

}  // namespace rankwise::detail
