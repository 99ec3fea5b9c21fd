#include <rankwise/algebra.hpp>

#include "drivers/cli/command.hpp"
#include "drivers/cli/output/streams.hpp"
#include "engine/expression/program.hpp"
#include "engine/plugin/plugin.hpp"
#include "kernels/base/words.hpp"

namespace rankwise::detail {
namespace {

ExitStatus do_monotone(const Request& request) {
  if (request.words.size() != 2) {
    refuse("calc monotone takes N and one expression in quotes, as in: 5 'sum >= 9'");
  }
  Request subsets{request.context, {"subsets", request.words[0]}};
  if (request.has("weights")) subsets.family_flags["weights"] = request.text("weights");
  Family family = subsets.family();
  request.plugins().add_statistics(family, note);
  Program program(family);
  const Program::Id expression = program.add(request.words[1]);
  const Form& form = family.form();

  const auto holds = [&](ObjectView set) {
    try {
      return program.evaluate(expression, set) != 0;
    } catch (const Error& error) {
      throw Error(error.status(),
                  fmt::format("{}, at the set {}", error.what(), quote(form.text(set))));
    }
  };
  const auto n = static_cast<int>(family.arguments.integer("n"));
  std::uint64_t minimal = 0;
  const std::uint64_t evaluations = calc::learn_monotone(n, holds, [&](ObjectView set) {
    print("{}\n", form.text(set));
    ++minimal;
  });
  flush_out();
  note(fmt::format("{} minimal true set{}, from {} evaluation{}; Hansel's bound is {}", minimal,
                   minimal == 1 ? "" : "s", evaluations, evaluations == 1 ? "" : "s",
                   binomial(n + 1, n / 2 + 1).get_str()));
  return ExitStatus::finished;
}

}  // namespace

Command calc_monotone_command() {
  return {.name = "calc monotone",
          .operands = "N EXPR",
          .summary = "Learn a monotone expression over subsets N; print its minimal true sets.",
          .option_names = "plugin option",
          .examples = {"5 'sum >= 9'", "4 'weight > 5' --weights 3,1,4,2"},
          .run = do_monotone,
          .own_options = {{"weights", "FILE", "the elements' weights, as for subsets"}}};
}

}  // namespace rankwise::detail
