#include <memory>

#include "drivers/cli/command.hpp"
#include "drivers/cli/job_runner.hpp"
#include "drivers/cli/output/streams.hpp"
#include "drivers/input/matrix_file.hpp"
#include "kernels/base/words.hpp"
#include "kernels/calc/permanent.hpp"

namespace rankwise::detail {
namespace {

// A line for each row. It is the same however the file was saved, so such jobs merge and resume.
std::string plain_matrix(const std::string& path) {
  const MatrixFile file(Text::read(path), RyserSum::kLargestOrder);
  note(file.summary);
  std::string plain;
  for (const auto& row : file.rows) {
    for (const mpq_class& entry : row)
      plain += entry.get_str() + (&entry == &row.back() ? '\n' : ' ');
  }
  return plain;
}

// Clears each row of fractions, and multiplies `scale` by what that took.
RyserSum::Matrix integer_rows(const std::string& plain, BigInt& scale) {
  RyserSum::Matrix rows;
  for (const std::string_view line : split(plain, '\n')) {
    if (line.empty()) continue;
    std::vector<mpq_class> entries;
    BigInt common = 1;
    for (const std::string_view entry : split(line, ' ')) {
      common = lcm(common, entries.emplace_back(std::string(entry), 10).get_den());
    }
    auto& row = rows.emplace_back();
    for (const mpq_class& entry : entries) row.emplace_back(entry * common);
    scale *= common;
  }
  return rows;
}

ExitStatus do_permanent(const Request& request) {
  if (request.words.size() != 1) refuse("calc permanent takes one matrix: a file, or -");
  const std::string plain =
      request.context.cluster.share([&] { return plain_matrix(request.words.front()); });
  BigInt scale = 1;
  RyserSum::Matrix rows = integer_rows(plain, scale);
  Job job{.command = "calc permanent",
          .family = "permanent",
          .parameters = std::to_string(rows.size())};
  // Shared, since a thread may outlive a run that was stopped.
  const auto sum = std::make_shared<const RyserSum>(std::move(rows));
  job.settings["divisor"] = BigInt(scale * sum->terms()).get_str();
  const ShardFunction add_shard = [sum](const BigInt& shard,
                                        const std::atomic<bool>& halt) -> std::optional<ShardSums> {
    const std::optional<BigInt> total = sum->shard_sum(shard.get_ui(), halt);
    if (!total) return std::nullopt;
    return ShardSums{sum->terms_in_shard(), {{"terms", *total}}};
  };
  return run_query(request, query_of(request, Query::Summation{.job = std::move(job),
                                                               .inputs = {{"matrix", plain}},
                                                               .shards = sum->shards(),
                                                               .make_function = [add_shard] {
                                                                 return ShardFunction(add_shard);
                                                               }}));
}

ExitStatus report_permanent(const Result& result, const Context& /*context*/) {
  const auto total = result.tally.sums.find("terms");
  const auto setting = result.job.settings.find("divisor");
  BigInt divisor = 0;
  if (setting != result.job.settings.end()) divisor = parse_natural(setting->second, "the divisor");
  if (total == result.tally.sums.end() || divisor == 0) {
    refuse("the result lacks its sum or its divisor; run the job again");
  }
  print("{}\n", mpq_class(mpq_class(total->second) / divisor).get_str());
  return ExitStatus::finished;
}

}  // namespace

Command calc_permanent_command() {
  return {.name = "calc permanent",
          .operands = "MATRIX",
          .summary = "Print the permanent of a square matrix.",
          .option_names = std::string(kRunOptions),
          .examples = {"examples/menage.csv"},
          .run = do_permanent,
          .uses_every_rank = true,
          .report = report_permanent};
}

}  // namespace rankwise::detail
