#include "drivers/cli/command.hpp"
#include "drivers/cli/job_runner.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

constexpr std::uint64_t kUsualLimit = 10;

Search::Goal goal_of(const Request& request) {
  if (request.has("first")) return Search::Goal::first;
  if (request.has("min")) return Search::Goal::least;
  return request.has("max") ? Search::Goal::greatest : Search::Goal::any;
}

Search read_search(const Request& request) {
  request.exclude("min", "max");
  request.exclude("first", "min");
  request.exclude("first", "max");
  if (!request.has("where") && !request.has("min") && !request.has("max")) {
    refuse("search needs --where, --min or --max; to print every object, use list");
  }
  request.exclude("top", "limit");
  const bool top = request.has("top");
  if (top && !request.has("min") && !request.has("max"))
    refuse("--top needs --min or --max, to say what is best");
  const bool has_groups = request.has("by");
  if (has_groups && !request.has("min") && !request.has("max"))
    refuse("--by needs --min or --max, to say what is best in each group");
  const bool first = request.has("first");
  return {.goal = goal_of(request),
          .objective = std::string(trim(request.text("min") + request.text("max"))),
          .limit = top ? request.number("top", 0, 1, Search::kMostOnTop)
                       : request.number("limit", first || has_groups ? 1 : kUsualLimit,
                                        first ? 1 : 0, Search::kMostWitnesses),
          .form = request.text("as"),
          .with = request.expressions("with"),
          .top = top,
          .groups = request.expressions("by")};
}

ExitStatus do_search(const Request& request) {
  return run_job(request, {.command = "search", .search = read_search(request)});
}

}  // namespace

Command search_command() {
  return {.name = "search",
          .operands = "FAMILY PARAMETER...",
          .summary = "Find the lowest-ranked objects that match, or that attain an extreme.",
          .option_names = fmt::format("first min max by top limit with as json {} {}", kJobOptions,
                                      kRunOptions),
          .examples = {"permutations 8 --where 'cycles == 1 and descents == 1' --limit 3",
                       "dyck 12 --max 'dinv + area' --with height",
                       "dyck 40 --where 'height == 9' --first"},
          .run = do_search,
          .uses_every_rank = true};
}

}  // namespace rankwise::detail
