#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>
#include "kernels/base/big.hpp"
#include "kernels/base/object.hpp"

namespace rankwise::detail {

// The most non-empty bins in one table.
inline constexpr std::uint64_t kMostBins = std::uint64_t{1} << 26;
// Fails past kMostBins.
void require_bins(std::uint64_t bins);

// A table of counts: only the non-empty bins, in ascending order of their values.
struct Histogram {
  std::size_t columns = 0;
  std::vector<std::int64_t> values = {};  // `columns` for each bin
  // A count is counts[bin] + 2^64 carries[bin]. There are no carries until one is needed.
  std::vector<std::uint64_t> counts = {};
  std::vector<BigInt> carries = {};
  // For each bin, the sums of `--sum`. Those of reals are in units; see exact_sum.hpp.
  std::vector<BigInt> sums = {};
  // The values in these columns are indices into `arrays`, which ascend, and so sort alike.
  std::vector<std::size_t> array_columns = {};
  std::vector<Integers> arrays = {};

  BigInt count(std::size_t bin) const;
  std::span<const BigInt> sums_of(std::size_t bin) const {
    const std::size_t width = sums.size() / counts.size();
    return std::span(sums).subspan(bin * width, width);
  }
  // An array, or one number.
  std::span<const std::int64_t> cell(std::size_t bin, std::size_t column) const;
  // Follows the values of a new last bin.
  void push_count(const BigInt& count);
  // Fails past kMostBins, and then changes nothing.
  void merge(Histogram other);
  bool operator==(const Histogram&) const = default;
};

}  // namespace rankwise::detail
