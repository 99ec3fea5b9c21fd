#include "drivers/cli/command.hpp"
#include "drivers/cli/questions.hpp"

namespace rankwise::detail {
namespace {

ExitStatus do_rank(const Request& request) {
  std::vector<std::string> words;
  const Family family = request.family(&words);
  const Order& order = request.ranked_order(family);
  request.exclude("in", "as");
  const Form& form = family.form(request.text(request.has("in") ? "in" : "as"));
  answer_questions(
      words, [&](std::string_view text) { return order.rank(family.read(text, form)).get_str(); });
  return ExitStatus::finished;
}

}  // namespace

Command rank_command() {
  return {.name = "rank",
          .operands = "FAMILY PARAMETER... [OBJECT]",
          .summary = "Print an object's rank, or that of each line of standard input.",
          .option_names = "in as order",
          .examples = {"dyck 3 '(()())'", "permutations 4 '2 4 1 3'",
                       "dyck 3 '0 1 1' --in levels --order cool-lex"},
          .run = do_rank};
}

}  // namespace rankwise::detail
