#pragma once

#include <map>
#include <vector>

#include "engine/aggregate/histogram.hpp"
#include "engine/expression/formula.hpp"

namespace rankwise::detail {

// A table of counts and sums, as it is put together from its parts.
class Totals {
 public:
  Totals(std::size_t columns, std::size_t sums) : columns_(columns), sums_(sums) {}

  // Each of these tables starts with this one's columns, and may have more.
  void add_counts(const Histogram& table);
  // Its other columns are the formula's inputs.
  void add_sums(const Histogram& table, std::size_t sum, expression::Formula& formula,
                ValueKind kind);
  void add_sum(std::span<const std::int64_t> values, std::size_t sum, const BigInt& amount) {
    row_of(values).sums[sum] += amount;
  }

  // The values in the columns of arrays have been indices into `arrays`, which are in any order.
  Histogram take(const std::vector<std::size_t>& array_columns = {},
                 const std::vector<Integers>& arrays = {});

 private:
  struct Row {
    BigInt count;
    std::vector<BigInt> sums;
  };

  Row& row_of(std::span<const std::int64_t> values);

  std::size_t columns_;
  std::size_t sums_;
  std::map<Integers, Row> rows_;
  Integers key_;
};

}  // namespace rankwise::detail
