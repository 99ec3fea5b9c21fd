#pragma once

#include <vector>

#include "engine/expression/formula.hpp"
#include "engine/merge/merged_tables.hpp"
#include "engine/plan.hpp"

namespace rankwise::detail {

// A plan's tables with their sums, from tables of counts: one for each table and summand, whose
// columns are the table's and then the inputs of the summand's formula.
class MergedTotals {
 public:
  // It may throw CannotMerge. The plan must outlive it.
  explicit MergedTotals(const Plan& plan);

  std::vector<std::vector<Program::Id>> tables_to_count() const;
  Histogram histogram(std::size_t table, const MergedTables& counted);

 private:
  const Plan& plan_;
  std::vector<expression::Formula> formulas_;
};

}  // namespace rankwise::detail
