#include "drivers/cli/command.hpp"
#include "drivers/cli/job_runner.hpp"
#include "drivers/cli/output/progress.hpp"
#include "engine/classes/classification.hpp"

namespace rankwise::detail {
namespace {

constexpr std::uint64_t kUsualClasses = 10;
constexpr std::uint64_t kMostListedClasses = 100'000;

Job read_classes(const Request& request) {
  if (!request.has("by")) refuse("classes needs --by, for the values that a class has in common");
  const bool lists = request.has("list");
  for (const char* const option : {"limit", "as"}) {
    if (!lists && request.has(option))
      refuse("--{} is for the classes of --list; add that", option);
  }
  return {.command = "classes",
          .search = Search{
              .limit = lists ? request.number("limit", kUsualClasses, 1, kMostListedClasses) : 0,
              .form = request.text("as"),
              .groups = request.expressions("by")}};
}

std::optional<Query::Answer> solve_classes(const Request& request, const Job& job,
                                           const Query::Settings& settings) {
  return Classification(description_of(request, job), on_standard_error())
      .run(settings, request.context.cluster);
}

ExitStatus do_classes(const Request& request) {
  return run_job(request, read_classes(request), solve_classes);
}

}  // namespace

Command classes_command() {
  return {.name = "classes",
          .operands = "FAMILY PARAMETER...",
          .summary = "Find the objects that share their values, and count these classes by size.",
          .option_names = fmt::format(
              "by limit as json plot expect offset {} part out checkpoint-every time-limit force",
              kJobOptions),
          .examples = {"free-trees 11 --by wiener",
                       "permutations 6 --by cycle_type,inversions --list --limit 2"},
          .run = do_classes,
          .uses_every_rank = true,
          .own_options = {{"list", "", "print the first --limit (10) classes of two or more"}}};
}

}  // namespace rankwise::detail
