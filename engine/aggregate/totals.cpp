#include "engine/aggregate/totals.hpp"

#include <algorithm>
#include <utility>

#include "engine/aggregate/exact_sum.hpp"

namespace rankwise::detail {

Totals::Row& Totals::row_of(std::span<const std::int64_t> values) {
  key_.assign(values.begin(), values.begin() + static_cast<std::ptrdiff_t>(columns_));
  Row& row = rows_[key_];
  row.sums.resize(sums_);
  return row;
}

void Totals::add_counts(const Histogram& table) {
  for (std::size_t bin = 0; bin < table.counts.size(); ++bin)
    row_of(std::span(table.values).subspan(bin * table.columns)).count += table.count(bin);
}

void Totals::add_sums(const Histogram& table, std::size_t sum, expression::Formula& formula,
                      ValueKind kind) {
  for (std::size_t bin = 0; bin < table.counts.size(); ++bin) {
    const auto values = std::span(table.values).subspan(bin * table.columns, table.columns);
    const BigInt& term = formula.evaluate(values.subspan(columns_));
    add_sum(values, sum,
            table.count(bin) * (kind == ValueKind::real ? units_of_real(term.get_si()) : term));
  }
}

Histogram Totals::take(const std::vector<std::size_t>& array_columns,
                       const std::vector<Integers>& arrays) {
  require_bins(rows_.size());
  std::map<Integers, std::int64_t> places;  // of the arrays in use
  for (const auto& [values, row] : rows_) {
    for (const std::size_t column : array_columns) places[arrays[values[column]]];
  }
  Histogram table{.columns = columns_};
  for (auto& [array, place] : places) {
    place = std::ssize(table.arrays);
    table.arrays.push_back(array);
  }
  if (!rows_.empty()) table.array_columns = array_columns;

  std::map<Integers, Row> sorted;
  while (!rows_.empty()) {
    auto entry = rows_.extract(rows_.begin());
    for (const std::size_t column : array_columns)
      entry.key()[column] = places[arrays[entry.key()[column]]];
    sorted.insert(sorted.end(), std::move(entry));
  }
  for (auto& [values, row] : sorted) {
    table.values.insert(table.values.end(), values.begin(), values.end());
    table.push_count(row.count);
    std::ranges::move(row.sums, std::back_inserter(table.sums));
  }
  return table;
}

}  // namespace rankwise::detail
