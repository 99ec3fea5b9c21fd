#include "drivers/cli/command.hpp"
#include "drivers/cli/questions.hpp"

namespace rankwise::detail {
namespace {

ExitStatus do_convert(const Request& request) {
  std::vector<std::string> words;
  const Family family = request.family(&words);
  const Form& from = family.form(request.text("in"));
  const Form& to = family.form(request.text("as"));
  answer_questions(words, [&](std::string_view text) { return to.text(family.read(text, from)); });
  return ExitStatus::finished;
}

}  // namespace

Command convert_command() {
  return {.name = "convert",
          .operands = "FAMILY PARAMETER... [OBJECT]",
          .summary = "Rewrite an object, or each line of standard input, in another form.",
          .option_names = "in as",
          .examples = {"dyck 3 '0 1 1' --in levels --as bits"},
          .run = do_convert};
}

}  // namespace rankwise::detail
