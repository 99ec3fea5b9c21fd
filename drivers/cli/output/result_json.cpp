// All that a result file holds. Ranks are text, since many JSON readers round large numbers. So are
// other integers from 2^53 up, except in a file of version 1, whose output was released without
// that.

#include <span>

#include "drivers/cli/output/inferences.hpp"
#include "drivers/cli/output/json.hpp"
#include "drivers/cli/output/result_text.hpp"
#include "engine/aggregate/exact_sum.hpp"
#include "engine/file/result_format.hpp"
#include "engine/value_text.hpp"

namespace rankwise::detail {
namespace {

class Numbers {
 public:
  explicit Numbers(const Result& result) : is_version_1_(format_version_of(result) == 1) {}

  Json count(const BigInt& count) const {
    return is_version_1_ && count.fits_ulong_p() ? Json(count.get_ui()) : integer_json(count);
  }
  Json cell(ValueCell cell, ValueKind kind) const {
    if (kind == ValueKind::real) return real_of(cell.front());
    if (kind == ValueKind::integer) return value(cell.front());
    Json array = Json::array();
    for (const std::int64_t number : cell) array.push_back(value(number));
    return array;
  }

 private:
  Json value(std::int64_t value) const { return is_version_1_ ? Json(value) : integer_json(value); }

  bool is_version_1_;
};

Json table_json(const Histogram& table, const std::vector<std::string>& columns, const Job& job,
                Numbers numbers) {
  Json tree = {{"columns", columns}, {"values", Json::array()}, {"counts", Json::array()}};
  for (const std::string& sum : job.sums) tree["sums"][sum] = Json::array();
  for (std::size_t bin = 0; bin < table.counts.size(); ++bin) {
    Json row = Json::array();
    for (std::size_t i = 0; i < columns.size(); ++i)
      row.push_back(numbers.cell(table.cell(bin, i), job.kind_of(columns[i])));
    tree["values"].push_back(std::move(row));
    tree["counts"].push_back(numbers.count(table.count(bin)));
    for (std::size_t i = 0; i < job.sums.size(); ++i) {
      const BigInt& sum = table.sums_of(bin)[i];
      tree["sums"][job.sums[i]][bin] = job.kind_of(job.sums[i]) == ValueKind::real
                                           ? Json(real_of_units(sum))
                                           : Json(sum.get_str());
    }
  }
  return tree;
}

Json histograms_of(const Result& result) {
  const Job& job = result.job;
  const std::vector<std::vector<std::string>> columns = job.tables();
  Json tables = Json::object();
  for (std::size_t i = 0; i < columns.size(); ++i)
    tables[job.by.empty() ? "all" : job.by[i]] =
        table_json(result.tally.histograms[i], columns[i], job, Numbers(result));
  return tables;
}

Json witnesses_of(const Result& result) {
  const Job& job = result.job;
  Json rows = Json::array();
  if (!job.search) return rows;
  const Numbers numbers(result);
  const Search& search = *job.search;
  const std::vector<ValueKind> kinds = witness_kinds(job);
  result.tally.findings.each_row(job, [&](const Witness& witness) {
    const auto [rank, object] = label_of(witness, job);
    const char* const unranked = job.settings.contains("objects") ? "line" : "shard";
    Json row = Json::object();
    if (!rank.empty()) row["rank"] = rank;
    if (!job.ranked && !job.finds_classes())
      row[unranked] = BigInt(witness.position >> result.shard_bits).get_str();
    row["object"] = object;
    const std::int64_t value = search.key_of(witness.key);
    if (search.has_objective())
      row["value"] = numbers.cell({&value, 1}, job.kind_of(search.objective));
    if (!witness.failure.empty()) row["failure"] = witness.failure;
    const std::vector<ValueCell> cells = cells_of(witness, kinds);
    for (std::size_t i = 0; i < (witness.failure.empty() ? cells.size() : search.groups.size());
         ++i)
      row[i < search.groups.size() ? "group" : "with"].push_back(numbers.cell(cells[i], kinds[i]));
    rows.push_back(row);
  });
  return rows;
}

Json runs_of(const Result& result) {
  Json rows = Json::array();
  for (const Run& run : result.runs) {
    rows.push_back({{"time", run.time},
                    {"ranks", run.ranks},
                    {"threads", run.threads},
                    {"instruction_set", run.instruction_set},
                    {"seconds", run.seconds},
                    {"objects", run.objects}});
  }
  return rows;
}

}  // namespace

void print_result_json(const Result& result) {
  const Numbers numbers(result);
  Json coverage = Json::array();
  for (const Interval& interval : result.tally.coverage.intervals()) {
    coverage.push_back(Json::array({interval.from.get_str(), interval.to.get_str()}));
  }
  Json tree = {{"format", "rankwise"},
               {"format_version", format_version_of(result)},
               {"command", result.job.command},
               {"family", result.job.family},
               {"parameters", result.job.parameters},
               {"order", result.job.order},
               {"where", result.job.where},
               {"job", Json::parse(result.job.json())},
               {"total", result.total.get_str()},
               {"from", result.window.from.get_str()},
               {"to", result.window.to.get_str()},
               {"visited", numbers.count(result.tally.visited)},
               {"matched", numbers.count(result.tally.matched)},
               {"complete", result.complete()},
               {"coverage", coverage},
               {"histograms", histograms_of(result)},
               {"witnesses", witnesses_of(result)},
               {"runs", runs_of(result)}};
  if (result.tally.evaluated != result.tally.visited)
    tree["evaluated"] = numbers.count(result.tally.evaluated);
  if (result.job.search && result.job.search->has_objective() && !result.job.keeps_top() &&
      result.job.search->groups.empty()) {
    tree["attained"] = numbers.count(result.tally.findings.count);
  }
  if (result.shard_bits > 0) tree["shard_bits"] = result.shard_bits;
  for (const auto& [name, sum] : result.tally.sums) tree["sums"][name] = sum.get_str();
  for (const auto& [of, estimate] : inferences(result)) {
    tree["estimates"][of] = {
        {"value", estimate.value}, {"low", estimate.low}, {"high", estimate.high}};
  }
  print_json(tree);
}

}  // namespace rankwise::detail
