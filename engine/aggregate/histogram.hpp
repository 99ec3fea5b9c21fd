#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>
#include "kernels/base/big.hpp"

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

  BigInt count(std::size_t bin) const;
  // Follows the values of a new last bin.
  void push_count(const BigInt& count);
  // Fails past kMostBins, and then changes nothing.
  void merge(const Histogram& other);
  bool operator==(const Histogram&) const = default;
};

}  // namespace rankwise::detail
