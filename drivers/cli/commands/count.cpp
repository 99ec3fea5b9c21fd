#include <algorithm>
#include <array>
#include "drivers/cli/command.hpp"
#include "drivers/cli/job_runner.hpp"
#include "drivers/cli/output/progress.hpp"
#include "drivers/cli/output/result_text.hpp"
#include "drivers/cli/output/streams.hpp"
#include "drivers/cli/size_range.hpp"
#include "drivers/input/graphs/graph_file.hpp"
#include "engine/census.hpp"
#include "engine/run/signals.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

// A run that ended early, and has said so.
struct Unfinished {
  ExitStatus status;
};

bool needs_census(const Request& request) {
  // A plugin's family may have to be searched, which a census does on all threads.
  const bool is_plugins = request.has("plugin") && !request.whole_family().built_in;
  return is_plugins ||
         std::ranges::any_of(std::array{"where", "within", "by", "sum", "up-to", "out", "no-prune"},
                             [&](const char* option) { return request.has(option); });
}

Job counting_job(const Request& request) {
  return {.command = "count", .by = request.texts("by"), .sums = request.expressions("sum")};
}

Result census_of(const Request& request) {
  const Census census(description_of(request, counting_job(request)), on_standard_error());
  Query::Answer answer = census.run(settings_of(request));
  if (!answer.result.complete()) throw Unfinished{report_stop(request, answer)};
  if (!answer.was_run) note("read from " + quote(request.text("out")));
  answer.result.job.command = "count";
  if (!answer.is_unsaved) return std::move(answer.result);
  print_result(answer.result);
  throw Unfinished{ExitStatus::failed};
}

std::string count_of(const Request& request) {
  if (needs_census(request)) return census_of(request).tally.matched.get_str();
  const Family family = request.family();
  request.order(family);
  return family.count().get_str();
}

void require_one_count(const Request& request, std::string_view several) {
  for (const char* const option : {"by", "sum", "out"}) {
    if (request.has(option)) refuse("--{} needs a single family, and not {}", option, several);
  }
}

void count_one(const Request& request) {
  if (request.has("by") || request.has("sum")) {
    print_result(census_of(request));
  } else {
    print("{}\n", count_of(request));
  }
}

// The word that is the family's graph, if that is a file.
const std::string* find_graph_file(const Request& request) {
  const std::vector<Parameter>& parameters = request.family_type().parameters;
  const bool has_graph = !parameters.empty() && parameters.front().name == "graph";
  return has_graph && request.words.size() > 1 && !is_typed_graph(request.words[1])
             ? &request.words[1]
             : nullptr;
}

void count_each_graph(const Request& request, const std::string& path) {
  const auto use = [&](const std::string& content) {
    request.inputs["graph"] = {path, content, true};
  };
  // A bad argument is refused before any waiting for the file.
  use("graph 1");
  request.order(request.whole_family());
  const GraphFile file = GraphFile::open(path, request.graph_options());
  if (file.size() > 1)
    require_one_count(request, "a file of several graphs, unless you add --each");
  for (std::size_t index = 0; index < file.size(); ++index) {
    const GraphReading reading = file.take(index);
    if (!reading.summary.empty()) note(reading.summary);
    use(reading.graph.text());
    try {
      count_one(request);
    } catch (const Error& error) {
      if (file.size() == 1) throw;
      throw Error(error.status(), fmt::format("graph {}: {}", index + 1, error.what()));
    }
  }
  if (file.size() != 1) note(file.summary());
}

void count_range(const Request& request, const SizeRange& range) {
  // Refuses a bad end before the first line.
  require_one_count(request, "a range of sizes");
  range.choose(range.last());
  request.whole_family();
  for (BigInt size = range.first(); size <= range.last(); ++size) {
    range.choose(size);
    print("{} {}\n", size.get_str(), count_of(request));
    flush_out();
  }
}

ExitStatus do_count(const Request& typed) try {
  Request request = typed;
  if (request.has("out")) catch_stop_signals();
  if (request.has("each")) return run_job(request, counting_job(request));
  if (request.has("part")) refuse("count takes --part only with --each; for one family, use stats");
  if (const std::optional<SizeRange> range = SizeRange::find(request)) {
    count_range(request, *range);
  } else if (const std::string* const path = find_graph_file(request)) {
    count_each_graph(request, *path);
  } else {
    count_one(request);
  }
  return ExitStatus::finished;
} catch (const Unfinished& run) {
  return run.status;
}

}  // namespace

Command count_command() {
  return {
      .name = "count",
      .operands = "FAMILY PARAMETER...",
      .summary =
          "Compute the exact number of objects, or their tables; a parameter A..B gives a b-file.",
      .option_names =
          "where by sum up-to tolerance no-prune order each part out checkpoint-every time-limit "
          "force",
      .examples = {"dyck 50", "dyck 0..20", "set-partitions 26 --blocks 10",
                   "dyck 40 --where 'height <= 5' --by peaks"},
      .run = do_count};
}

}  // namespace rankwise::detail
