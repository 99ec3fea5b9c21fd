#include <algorithm>
#include <array>
#include "drivers/cli/command.hpp"
#include "drivers/cli/job_runner.hpp"
#include "drivers/cli/output/progress.hpp"
#include "drivers/cli/output/streams.hpp"
#include "drivers/cli/size_range.hpp"
#include "drivers/input/graphs/graph_file.hpp"
#include "engine/census.hpp"
#include "engine/run/signals.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

bool needs_census(const Request& request) {
  // A plugin's family may have to be searched, which a census does on all threads.
  const bool is_plugins = request.has("plugin") && !request.whole_family().built_in;
  return is_plugins ||
         std::ranges::any_of(std::array{"where", "within", "by", "sum", "up-to", "no-prune"},
                             [&](const char* option) { return request.has(option); });
}

Query::Answer census_answer(const Request& request, const Job& job,
                            const Query::Settings& settings) {
  Query::Answer answer = Census(description_of(request, job), on_standard_error()).run(settings);
  if (!answer.result.complete()) return answer;
  if (!answer.was_run) note("read from " + quote(settings.out.value_or("")));
  answer.result.job.command = "count";
  return answer;
}

std::optional<Query::Answer> solve_count(const Request& request, const Job& job,
                                         const Query::Settings& settings) {
  // A range saves its counts itself, and gives each size another file, which a formula needs not.
  if (needs_census(request) || (settings.out && *settings.out == request.text("out")))
    return census_answer(request, job, settings);
  const Family family = request.family();
  request.order(family);
  Query::Answer answer{.result = {.job = job, .total = 0, .window = {}, .whole = {}, .tally = {}},
                       .was_run = true};
  answer.result.job.family = family.name;
  answer.result.job.parameters = family.arguments.text();
  answer.result.tally.matched = family.count();
  return answer;
}

ExitStatus run_count(const Request& request) {
  return run_job(
      request, {.command = "count", .by = request.texts("by"), .sums = request.expressions("sum")},
      solve_count);
}

// The word that is the family's graph, if that is a file.
const std::string* find_graph_file(const Request& request) {
  const std::vector<Parameter>& parameters = request.family_type().parameters;
  const bool has_graph = !parameters.empty() && parameters.front().name == "graph";
  return has_graph && request.words.size() > 1 && !is_typed_graph(request.words[1])
             ? &request.words[1]
             : nullptr;
}

ExitStatus count_each_graph(const Request& request, const std::string& path) {
  const auto use = [&](const std::string& content) {
    request.inputs["graph"] = {path, content, true};
  };
  // A bad argument is refused before any waiting for the file.
  use("graph 1");
  request.order(request.whole_family());
  const GraphFile file = GraphFile::open(path, request.graph_options());
  for (const char* const option : {"by", "sum", "out", "json"}) {
    if (file.size() != 1 && request.has(option)) {
      refuse("--{} needs a single family, and not a file of several graphs, unless you add --each",
             option);
    }
  }
  for (std::size_t index = 0; index < file.size(); ++index) {
    const GraphReading reading = file.take(index);
    if (!reading.summary.empty()) note(reading.summary);
    use(reading.graph.text());
    try {
      if (const ExitStatus status = run_count(request); status != ExitStatus::finished)
        return status;
    } catch (const Error& error) {
      if (file.size() == 1) throw;
      throw Error(error.status(), fmt::format("graph {}: {}", index + 1, error.what()));
    }
  }
  if (file.size() != 1) note(file.summary());
  return ExitStatus::finished;
}

ExitStatus do_count(const Request& request) {
  if (request.has("out")) catch_stop_signals();
  if (Request copy = request; request.has("each") || SizeRange::find(copy))
    return run_count(request);
  if (request.has("part"))
    refuse("count takes --part only with --each or a range; for one family, use stats");
  const std::string* const path = find_graph_file(request);
  return path == nullptr ? run_count(request) : count_each_graph(request, *path);
}

}  // namespace

Command count_command() {
  return {
      .name = "count",
      .operands = "FAMILY PARAMETER...",
      .summary =
          "Compute the exact number of objects, or their tables; a parameter A..B gives a b-file.",
      .option_names =
          "where by sum json plot expect offset up-to tolerance no-prune order each part out "
          "checkpoint-every time-limit "
          "force",
      .examples = {"dyck 50", "dyck 0..20", "set-partitions 26 --blocks 10",
                   "dyck 40 --where 'height <= 5' --by peaks"},
      .run = do_count,
      .own_options = {table_style_option()}};
}

}  // namespace rankwise::detail
