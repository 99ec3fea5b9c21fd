#include "engine/merge/merged_tables.hpp"

#include <algorithm>
#include <istream>
#include <ostream>
#include <utility>

namespace rankwise::detail {

MergedTables::MergedTables(const Program& program, std::optional<Program::Id> where,
                           std::vector<std::vector<Program::Id>> tables, MergeResources resources)
    : resources_(std::move(resources)) {
  if (tables.empty()) tables.emplace_back();
  Product::Request request{.conditions = {}};
  if (where) request.conditions.push_back(*where);
  for (std::vector<Program::Id>& columns : tables) {
    request.columns = std::move(columns);
    products_.push_back(Product::of(program, request));
  }
  begin_table();
}

void MergedTables::begin_table() {
  const Product& product = products_[counters_.size()];
  counters_.push_back(
      std::make_unique<PathCounter>(automaton_of(product), product.has_labels(), resources_));
}

void MergedTables::advance() {
  if (counters_.back()->is_done()) begin_table();
  counters_.back()->advance();
}

std::uint64_t MergedTables::states_seen() const {
  std::uint64_t states = 0;
  for (const auto& counter : counters_) states += counter->levels().states_seen();
  return states;
}

BigInt MergedTables::total() const {
  BigInt paths = 0;
  for (const auto& [bin, count] : counters_.front()->counts()) {
    if (products_.front().row_of(bin)) paths += count;
  }
  return paths;
}

Histogram MergedTables::histogram(std::size_t table) const {
  const Product& product = products_[table];
  std::map<std::vector<std::int64_t>, BigInt> rows;
  for (const auto& [bin, count] : counters_[table]->counts()) {
    if (auto row = product.row_of(bin)) rows[std::move(*row)] += count;
  }
  require_bins(rows.size());
  Histogram histogram{.columns = static_cast<std::size_t>(
                          std::ranges::count(product.columns, true, &Product::Column::is_shown))};
  for (const auto& [row, count] : rows) {
    histogram.values.insert(histogram.values.end(), row.begin(), row.end());
    histogram.push_count(count);
  }
  return histogram;
}

void MergedTables::save(std::ostream& out) const {
  for (const auto& counter : counters_) {
    counter->save(out);
    out.put(counter == counters_.back() ? 0 : 1);
  }
}

void MergedTables::restore(std::istream& in) {
  counters_.back()->restore(in);
  while (in.get() == 1) {
    begin_table();
    counters_.back()->restore(in);
  }
}

}  // namespace rankwise::detail
