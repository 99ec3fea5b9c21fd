#include "drivers/cli/command.hpp"
#include "drivers/cli/questions.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

ExitStatus do_unrank(const Request& request) {
  std::vector<std::string> words;
  const Family family = request.family(&words);
  const Order& order = request.ranked_order(family);
  const Form& form = family.form(request.text("as"));
  const BigInt count = family.count();
  answer_questions(words, [&](std::string_view text) {
    const BigInt rank = parse_natural(text, "a rank");
    if (rank >= count) {
      refuse("the rank {} is out of range; ranks count from 0, and must be below {} in {}",
             quote(text), quote(count.get_str()), family.title());
    }
    return form.text(order.unrank(rank));
  });
  return ExitStatus::finished;
}

}  // namespace

Command unrank_command() {
  return {.name = "unrank",
          .operands = "FAMILY PARAMETER... [RANK]",
          .summary = "Print the object at a rank, or at each line of standard input.",
          .option_names = "as order",
          .examples = {"dyck 15 3141592", "permutations 25 100000000000000000000 --as cycles"},
          .run = do_unrank};
}

}  // namespace rankwise::detail
