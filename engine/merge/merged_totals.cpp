#include "engine/merge/merged_totals.hpp"

#include "engine/aggregate/totals.hpp"
#include "kernels/base/words.hpp"
#include "kernels/methods/merging/levels.hpp"

namespace rankwise::detail {

MergedTotals::MergedTotals(const Plan& plan) : plan_(plan) {
  if (std::ranges::any_of(plan.tables, has_arrays))
    throw CannotMerge("an array is known only for a whole object");
  for (std::size_t i = 0; i < plan.sums.size(); ++i) {
    if (!formulas_.emplace_back(plan.program.graph(), plan.sums[i].id).needs_only_inputs())
      throw CannotMerge(
          fmt::format("{} must be worked out for each object", quote(plan.job.sums[i])));
  }
}

std::vector<std::vector<Program::Id>> MergedTotals::tables_to_count() const {
  std::vector<std::vector<Program::Id>> tables;
  for (const std::vector<Program::Value>& columns : plan_.tables) {
    if (formulas_.empty()) tables.push_back(ids_of(columns));
    for (const expression::Formula& formula : formulas_) {
      std::vector<Program::Id>& table = tables.emplace_back(ids_of(columns));
      table.insert(table.end(), formula.inputs().begin(), formula.inputs().end());
    }
  }
  return tables;
}

Histogram MergedTotals::histogram(std::size_t table, const MergedTables& counted) {
  if (formulas_.empty()) return counted.histogram(table);
  Totals totals(plan_.tables[table].size(), formulas_.size());
  for (std::size_t i = 0; i < formulas_.size(); ++i) {
    const Histogram counts = counted.histogram(table * formulas_.size() + i);
    if (i == 0) totals.add_counts(counts);
    totals.add_sums(counts, i, formulas_[i], plan_.sums[i].kind);
  }
  return totals.take();
}

}  // namespace rankwise::detail
