#include "drivers/cli/output/result_text.hpp"

#include <fmt/format.h>

#include <span>

#include "drivers/cli/output/inferences.hpp"
#include "drivers/cli/output/progress.hpp"
#include "drivers/cli/output/streams.hpp"
#include "engine/expression/program.hpp"
#include "kernels/base/error.hpp"
#include "kernels/base/quantities.hpp"

namespace rankwise::detail {
namespace {

void print_tables(const Result& result) {
  if (result.job.by.empty())
    print("{}{}\n", result.job.command == "count" ? "" : "count\n", result.tally.matched.get_str());
  for (std::size_t i = 0; i < result.job.by.size(); ++i) {
    detail::print("{}{}\tcount\n", i > 0 ? "\n" : "",
                  fmt::join(split_expressions(result.job.by[i]), "\t"));
    const Histogram& table = result.tally.histograms[i];
    for (std::size_t bin = 0; bin < table.counts.size(); ++bin) {
      detail::print(
          "{}\t{}\n",
          fmt::join(std::span(table.values).subspan(bin * table.columns, table.columns), "\t"),
          table.count(bin).get_str());
    }
  }
}

void print_witnesses(const Result& result, const Search& search) {
  const Findings& findings = result.tally.findings;
  findings.witnesses.each([&](const Witness& witness) {
    if (!witness.failure.empty()) fail("{}", witness.failure);
  });
  write_out("rank\tobject");
  if (search.has_objective()) print("\t{}", search.objective);
  for (const std::string& column : search.with) print("\t{}", column);
  write_out("\n");
  findings.witnesses.each([&](const Witness& witness) {
    print("{}\t{}", result.job.ranked ? witness.position.get_str() : "-", witness.object);
    if (search.has_objective())
      print("\t{}", search.top ? search.key_of(witness.key) : findings.extreme);
    for (const std::int64_t value : witness.with) print("\t{}", value);
    write_out("\n");
  });
}

}  // namespace

void print_result(const Result& result) {
  if (result.job.search) {
    print_witnesses(result, *result.job.search);
  } else {
    print_tables(result);
  }
  for (const Inference& inference : inferences(result)) note(inference.text());
}

std::string findings_text(const Result& result) {
  const Job& job = result.job;
  const Tally& tally = result.tally;
  if (job.command == "count")
    return fmt::format("{}: counted {}", job.title(), tally.matched.get_str());
  // Plain digits, since scripts pick these counts out of logs.
  std::string text =
      fmt::format("{}: visited {} {}{}", job.title(), tally.visited.get_str(),
                  job.sampling ? "sample" : unit_of(job), tally.visited == 1 ? "" : "s");
  if (tally.skipped_uncounted) text += " and skipped others";
  if (job.sampling) text += fmt::format(" of seed {}", job.sampling->seed);
  if (result.window.size() != result.total) {
    text += fmt::format(" in the {} {}", job.ranked ? "ranks" : "shards", result.window.text());
  }
  if (job.keeps_top())
    return text + fmt::format(", kept the best {}", tally.findings.witnesses.size());
  if (!job.where.empty()) {
    text += fmt::format(", {} match{}", tally.matched.get_str(), tally.matched == 1 ? "es" : "");
  }
  if (job.search && job.search->has_objective() && tally.findings.count > 0) {
    text += fmt::format(", {} attain{} {} = {}", tally.findings.count.get_str(),
                        tally.findings.count == 1 ? "s" : "", job.search->objective,
                        tally.findings.extreme);
  }
  return text;
}

std::string gaps_text(const Result& result) {
  return fmt::format("{} done; the {} {} are missing", result.percent_done(),
                     result.job.ranked ? "ranks" : "shards",
                     result.missing().text(result.shard_bits));
}

}  // namespace rankwise::detail
