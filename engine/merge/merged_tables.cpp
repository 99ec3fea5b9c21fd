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
  for (const auto& bin : counters_.front()->counts()) paths += bin.second;
  return paths;
}

Histogram MergedTables::histogram(std::size_t table) const {
  std::vector<std::pair<std::vector<std::int64_t>, const BigInt*>> rows;
  for (const auto& [bin, count] : counters_[table]->counts())
    rows.emplace_back(products_[table].row_of(bin), &count);
  require_bins(rows.size());
  std::ranges::sort(rows);
  Histogram histogram{.columns = products_[table].columns.size()};
  for (const auto& [row, count] : rows) {
    histogram.values.insert(histogram.values.end(), row.begin(), row.end());
    histogram.push_count(*count);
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
