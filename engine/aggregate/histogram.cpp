#include "engine/aggregate/histogram.hpp"

#include <algorithm>
#include <compare>
#include <limits>
#include <span>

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

// Calls visit(values, count) for each bin of the sum, in order.
template <class Visit>
void each_bin_of_sum(const Histogram& a, const Histogram& b, Visit visit) {
  for (std::size_t i = 0, j = 0; i < a.counts.size() || j < b.counts.size();) {
    const std::strong_ordering order = compare(a, i, b, j);
    const auto values = std::is_lteq(order) ? values_of(a, i) : values_of(b, j);
    const std::uint64_t left = std::is_lteq(order) ? a.counts[i++] : 0;
    const std::uint64_t right = std::is_gteq(order) ? b.counts[j++] : 0;
    if (right > std::numeric_limits<std::uint64_t>::max() - left) {
      fail("a count reached 2^64, more than one result holds; keep the parts separate");
    }
    visit(values, left + right);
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

void Histogram::merge(const Histogram& other) {
  if (counts.empty() && (columns == 0 || columns == other.columns)) {
    *this = other;
    return;
  }
  if (other.counts.empty()) return;
  if (columns != other.columns) {
    fail("cannot merge a table of {} columns with one of {}", columns, other.columns);
  }
  std::size_t bins = 0;
  each_bin_of_sum(*this, other, [&](auto, auto) { ++bins; });
  require_bins(bins);

  Histogram sum{columns, std::vector<std::int64_t>(bins * columns)};
  sum.counts.reserve(bins);
  auto next = sum.values.begin();
  each_bin_of_sum(*this, other, [&](std::span<const std::int64_t> bin, std::uint64_t count) {
    for (const std::int64_t value : bin) *next++ = value;
    sum.counts.push_back(count);
  });
  *this = std::move(sum);
}

}  // namespace rankwise::detail
