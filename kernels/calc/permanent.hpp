#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "kernels/base/big.hpp"

namespace rankwise::detail {

// Ryser's formula as Nijenhuis and Wilf halve it, with each factor doubled to keep it an integer.
// There is a term for each way to negate some of the first n - 1 columns: the product of the row
// sums, negated if the number of those columns is odd. The terms add up to 2^(n-1) permanents.
// For the rows 1 2 and 3 4, they are 3 * 7 and -(1 * 1), and the permanent is 10.
// Any number of threads may share one.
class RyserSum {
 public:
  using Matrix = std::vector<std::vector<BigInt>>;
  static constexpr std::size_t kLargestOrder = 64;

  explicit RyserSum(Matrix rows);

  // Also what the total must be divided by.
  std::uint64_t terms() const { return std::uint64_t{1} << free_columns_; }
  std::uint64_t terms_in_shard() const { return std::uint64_t{1} << shard_columns_; }
  std::uint64_t shards() const { return terms() / terms_in_shard(); }

  // Exact. Nothing if `halt` was set.
  std::optional<BigInt> shard_sum(std::uint64_t shard, const std::atomic<bool>& halt) const;

 private:
  Matrix rows_;
  // Within a shard the first columns vary, and the bits of its number negate the next ones.
  std::size_t free_columns_;
  std::size_t shard_columns_;
  // Runs of rows whose sums have a product that fits a word. None if GMP must do the work.
  std::vector<std::size_t> group_ends_;
};

}  // namespace rankwise::detail
