#include "drivers/cli/command.hpp"
#include "drivers/cli/job_runner.hpp"
#include "drivers/cli/output/result_text.hpp"
#include "drivers/cli/output/streams.hpp"
#include "drivers/cli/pictures/pictures.hpp"
#include "drivers/cli/saved_series.hpp"
#include "engine/file/result_file.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

// The picture alone.
void draw_result(const Request& request, const Result& result) {
  if (is_series(result.job))
    refuse("--svg draws the result of one family; for a range or --each, use --plot FILE.svg");
  write_picture(draw_charts(result), request.text("svg"));
}

ExitStatus do_show(const Request& request) {
  if (request.words.size() != 1) refuse("show takes one result file; to join several, use merge");
  const std::string& name = request.words.front();
  const Result result = read_result_file(name);
  for (const char* const style : {"json", "as", "plot"}) request.exclude(style, "svg");
  const bool is_json = request.has("json") || request.text("as") == "json";
  const bool is_styled = request.has("as") || request.has("plot");
  if (is_styled && find_named(commands(), result.job.command, "command").report != nullptr)
    refuse("{} holds a job of {}, which has no table", quote(name), result.job.command);
  // JSON says for itself whether it is complete.
  if (request.has("json") && !is_series(result.job)) {
    request.exclude("json", "as");
    request.exclude("json", "plot");
    print_result_json(result);
  } else if (request.has("svg")) {
    if (result.complete() || request.has("partial")) draw_result(request, result);
  } else if (result.complete()) {
    return report(request, result);
  } else if (request.has("partial") || is_json) {
    if (!is_json && request.text("plot") != "-") print("# unfinished: {}\n", gaps_text(result));
    // Part of a sum says nothing.
    if (result.tally.sums.empty()) print_answer(request, result);
  }
  if (result.complete()) return ExitStatus::finished;
  complain(fmt::format("{} is unfinished: {}. Repeat its command to finish it{}", quote(name),
                       gaps_text(result),
                       request.has("partial") ? "" : ", or see it so far with --partial"));
  return ExitStatus::stopped;
}

}  // namespace

Command show_command() {
  return {.name = "show",
          .operands = "FILE.h5",
          .summary = "Print a result file as its run did.",
          .option_names = "json plot svg partial",
          .examples = {"dyck14.h5", "dyck14.h5 --json", "dyck14.h5 --plot dyck14.svg"},
          .run = do_show,
          .own_options = {table_style_option()}};
}

}  // namespace rankwise::detail
