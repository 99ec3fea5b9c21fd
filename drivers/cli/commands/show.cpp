#include "drivers/cli/command.hpp"
#include "drivers/cli/job_runner.hpp"
#include "drivers/cli/output/result_text.hpp"
#include "drivers/cli/output/streams.hpp"
#include "drivers/cli/pictures/pictures.hpp"
#include "engine/file/result_file.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

ExitStatus do_show(const Request& request) {
  if (request.words.size() != 1) refuse("show takes one result file; to join several, use merge");
  const std::string& name = request.words.front();
  const Result result = read_result_file(name);
  request.exclude("json", "svg");
  // JSON says for itself whether it is complete.
  if (request.has("json")) {
    print_result_json(result);
  } else if (request.has("svg")) {
    if (result.complete() || request.has("partial"))
      write_picture(draw_charts(result), request.text("svg"));
  } else if (result.complete()) {
    return report(result, request.context);
  } else if (request.has("partial")) {
    print("# unfinished: {}\n", gaps_text(result));
    // Part of a sum says nothing.
    if (result.tally.sums.empty()) print_answer(result);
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
          .option_names = "json svg partial",
          .examples = {"dyck14.h5", "dyck14.h5 --json", "dyck14.h5 --svg dyck14.svg"},
          .run = do_show};
}

}  // namespace rankwise::detail
