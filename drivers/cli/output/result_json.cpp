// Ranks, and counts from 2^64 up, are text, as in the result file, since many JSON readers round
// large numbers.

#include <span>

#include "drivers/cli/output/inferences.hpp"
#include "drivers/cli/output/json.hpp"
#include "drivers/cli/output/result_text.hpp"
#include "engine/expression/program.hpp"
#include "engine/file/result_format.hpp"

namespace rankwise::detail {
namespace {

Json count_json(const BigInt& count) {
  return count.fits_ulong_p() ? Json(count.get_ui()) : Json(count.get_str());
}

Json histograms_of(const Result& result) {
  Json tables = Json::object();
  for (std::size_t i = 0; i < result.job.by.size(); ++i) {
    const Histogram& table = result.tally.histograms[i];
    Json counts = Json::array();
    Json rows = Json::array();
    for (std::size_t bin = 0; bin < table.counts.size(); ++bin) {
      rows.push_back(std::span(table.values).subspan(bin * table.columns, table.columns));
      counts.push_back(count_json(table.count(bin)));
    }
    tables[result.job.by[i]] = {
        {"columns", split_expressions(result.job.by[i])}, {"values", rows}, {"counts", counts}};
  }
  return tables;
}

Json witnesses_of(const Result& result) {
  Json rows = Json::array();
  if (!result.job.search) return rows;
  result.tally.findings.witnesses.each([&](const Witness& witness) {
    Json row = {{result.job.ranked ? "rank" : "shard",
                 BigInt(witness.position >> result.shard_bits).get_str()},
                {"object", witness.object}};
    if (result.job.search->has_objective())
      row["value"] = result.job.search->top ? result.job.search->key_of(witness.key)
                                            : result.tally.findings.extreme;
    if (!witness.failure.empty()) {
      row["failure"] = witness.failure;
    } else if (!witness.with.empty()) {
      row["with"] = witness.with;
    }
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
               {"visited", count_json(result.tally.visited)},
               {"matched", count_json(result.tally.matched)},
               {"complete", result.complete()},
               {"coverage", coverage},
               {"histograms", histograms_of(result)},
               {"witnesses", witnesses_of(result)},
               {"runs", runs_of(result)}};
  if (result.tally.evaluated != result.tally.visited)
    tree["evaluated"] = count_json(result.tally.evaluated);
  if (result.job.search && result.job.search->has_objective() && !result.job.keeps_top()) {
    tree["attained"] = count_json(result.tally.findings.count);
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
