#include "kernels/calc/permanent.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <rankwise/algebra.hpp>

#include "kernels/base/assertion.hpp"
#include "kernels/base/public_error.hpp"

namespace rankwise::detail {
namespace ryser {
namespace {

// Result files hold sums by shard, so this never changes.
constexpr std::size_t kShardColumns = 16;
// The terms that differ only in the first columns are multiplied out side by side, in registers.
constexpr std::size_t kLaneColumns = 3;
constexpr std::size_t kLanes = 1 << kLaneColumns;

// Cuts the rows into groups whose product of sums fits a word, and returns where each ends; nothing
// if one row alone is too large. Whatever the signs, a row's sum is at most that of its absolute
// values.
std::vector<std::size_t> word_groups(const RyserSum::Matrix& rows) {
  std::vector<std::size_t> ends;
  BigInt product = 1;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    BigInt bound = 0;
    for (const BigInt& entry : rows[i]) bound += abs(entry);
    // A step changes the sum by twice an entry.
    if (bound > INT64_MAX / 2) return {};
    if (bound > 0) product *= bound;
    if (product > INT64_MAX) {
      ends.push_back(i);
      product = bound;
    }
  }
  ends.push_back(rows.size());
  return ends;
}

// Calls add(odd) for each way to negate the columns from `first` to before `last`. In the Gray
// code one column changes at a time, and `sums` follows it.
template <class Number, class Add>
bool walk_gray_code(std::vector<Number>& sums, const RyserSum::Matrix& rows, std::size_t first,
                    std::size_t last, const std::atomic<bool>& halt, Add add) {
  const std::size_t n = rows.size();
  std::vector<Number> changes;  // to negate a column, then to restore it
  for (std::size_t column = first; column < last; ++column) {
    for (const int factor : {-2, 2}) {
      for (const auto& row : rows) {
        if constexpr (std::is_integral_v<Number>) {
          changes.push_back(factor * row[column].get_si());
        } else {
          changes.emplace_back(factor * row[column]);
        }
      }
    }
  }
  add(false);
  for (std::uint64_t step = 1; step >> (last - first) == 0; ++step) {
    if (halt.load(std::memory_order_relaxed)) return false;
    const int bit = std::countr_zero(step);
    const Number* const change = &changes[(2 * bit + (step >> (bit + 1) & 1)) * n];
    for (std::size_t i = 0; i < n; ++i) sums[i] += change[i];
    add(step % 2 == 1);
  }
  return true;
}

// Adds up products of signed words, the positive and the negative apart, and each limb by itself.
class ProductTotal {
 public:
  using Lanes = std::array<std::int64_t, kLanes>;

  void add(const std::vector<Lanes>& factors, std::size_t lane, bool negative) {
    const std::size_t limbs = factors.size();
    for (std::size_t k = 0; k < limbs; ++k) {
      const std::int64_t factor = factors[k][lane];
      negative ^= factor < 0;
      const auto size = static_cast<std::uint64_t>(std::abs(factor));
      std::uint64_t carry = k == 0 ? size : 0;
      for (std::size_t i = 0; i < k; ++i) {
        const Wide wide = Wide{product_[i]} * size + carry;
        product_[i] = static_cast<std::uint64_t>(wide);
        carry = static_cast<std::uint64_t>(wide >> 64);
      }
      product_[k] = carry;
    }
    // The carries wait in the upper halves.
    auto& total = totals_[negative ? 1 : 0];
    for (std::size_t i = 0; i < limbs; ++i) total[i] += product_[i];
  }

  BigInt value() const {
    BigInt sum = 0;
    for (std::size_t i = RyserSum::kLargestOrder; i-- > 0;) {
      sum = (sum << 64) + big(totals_[0][i]) - big(totals_[1][i]);
    }
    return sum;
  }

 private:
  using Wide = unsigned __int128;

  static BigInt big(Wide wide) {
    return (BigInt(static_cast<std::uint64_t>(wide >> 64)) << 64) +
           static_cast<std::uint64_t>(wide);
  }

  std::array<std::uint64_t, RyserSum::kLargestOrder> product_{};
  std::array<std::array<Wide, RyserSum::kLargestOrder>, 2> totals_{};
};

std::optional<BigInt> sum_in_words(const std::vector<BigInt>& first_sums,
                                   const RyserSum::Matrix& rows, std::size_t columns,
                                   const std::vector<std::size_t>& group_ends,
                                   const std::atomic<bool>& halt) {
  using Lanes = ProductTotal::Lanes;
  std::vector<std::int64_t> sums(rows.size());
  std::vector<Lanes> offsets(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    sums[i] = first_sums[i].get_si();
    for (std::size_t lane = 1; lane < kLanes; ++lane) {
      offsets[i][lane] =
          offsets[i][lane & (lane - 1)] - 2 * rows[i][std::countr_zero(lane)].get_si();
    }
  }
  // Whether a lane negates an odd number of columns.
  constexpr std::array<bool, kLanes> kOddLane = {false, true,  true,  false,
                                                 true,  false, false, true};
  std::vector<Lanes> factors(group_ends.size());
  ProductTotal total;
  const bool finished = walk_gray_code(sums, rows, kLaneColumns, columns, halt, [&](bool odd) {
    for (std::size_t group = 0, i = 0; group < factors.size(); ++group) {
      Lanes product;
      product.fill(1);
      for (; i < group_ends[group]; ++i) {
#pragma GCC unroll 8
        for (std::size_t lane = 0; lane < kLanes; ++lane) {
          product[lane] *= sums[i] + offsets[i][lane];
        }
      }
      factors[group] = product;
    }
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      total.add(factors, lane, odd != kOddLane[lane]);
    }
  });
  return finished ? std::optional(total.value()) : std::nullopt;
}

std::optional<BigInt> sum_in_gmp(std::vector<BigInt>& sums, const RyserSum::Matrix& rows,
                                 std::size_t columns, const std::atomic<bool>& halt) {
  BigInt total = 0;
  BigInt product;
  const bool finished = walk_gray_code(sums, rows, 0, columns, halt, [&](bool odd) {
    product = odd ? -1 : 1;
    for (const BigInt& sum : sums) product *= sum;
    total += product;
  });
  return finished ? std::optional(total) : std::nullopt;
}

}  // namespace
}  // namespace ryser

RyserSum::RyserSum(Matrix rows)
    : rows_(std::move(rows)),
      free_columns_(rows_.empty() ? 0 : rows_.size() - 1),
      shard_columns_(std::min(free_columns_, ryser::kShardColumns)) {
  if (rows_.size() > kLargestOrder) {
    refuse("a permanent's order can be at most {}, not {}", kLargestOrder, rows_.size());
  }
  for (const auto& row : rows_) {
    if (row.size() != rows_.size()) {
      refuse("the matrix must be square, but one of its {} rows has length {}", rows_.size(),
             row.size());
    }
  }
  if (shard_columns_ >= ryser::kLaneColumns) group_ends_ = ryser::word_groups(rows_);
}

std::optional<BigInt> RyserSum::shard_sum(std::uint64_t shard,
                                          const std::atomic<bool>& halt) const {
  RANKWISE_ASSERT(shard < shards());
  const std::uint64_t negated = shard << shard_columns_;
  std::vector<BigInt> sums(rows_.size());
  for (std::size_t i = 0; i < rows_.size(); ++i) {
    for (std::size_t j = 0; j < rows_.size(); ++j) {
      sums[i] += rows_[i][j] * ((negated >> j & 1) != 0 ? -1 : 1);
    }
  }
  std::optional<BigInt> total =
      group_ends_.empty() ? ryser::sum_in_gmp(sums, rows_, shard_columns_, halt)
                          : ryser::sum_in_words(sums, rows_, shard_columns_, group_ends_, halt);
  if (total && std::popcount(negated) % 2 == 1) *total = -*total;
  return total;
}

}  // namespace rankwise::detail

mpz_class rankwise::calc::permanent(const std::vector<std::vector<mpz_class>>& rows) {
  const auto sum = detail::with_public_errors([&] { return detail::RyserSum(rows); });
  const std::atomic<bool> never = false;
  mpz_class total = 0;
  for (std::uint64_t shard = 0; shard < sum.shards(); ++shard) {
    total += *sum.shard_sum(shard, never);
  }
  return total / sum.terms();
}
