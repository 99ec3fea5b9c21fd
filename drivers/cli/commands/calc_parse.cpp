#include <rankwise/family.hpp>
#include <rankwise/grammar.hpp>

#include "drivers/cli/command.hpp"
#include "drivers/cli/output/streams.hpp"
#include "drivers/cli/questions.hpp"
#include "kernels/base/words.hpp"
#include "kernels/structures/grammars/grammar.hpp"

namespace rankwise::detail {
namespace {

std::string first_tree(const std::string& grammar, std::string_view sentence, bool as_rules) {
  calc::Parse found;
  try {
    found = calc::parse(grammar, sentence);
  } catch (const rankwise::Error& error) {
    refuse("{}", error.what());
  }
  if (found.trees == 0) refuse("{} has no parse tree in this grammar", quote(sentence));
  if (found.trees > 1) {
    note(fmt::format("{} is ambiguous: it has {} parse trees, and this is the first",
                     quote(sentence), found.trees.get_str()));
  }
  return as_rules ? spelled_form({}, {}).text(found.rules) : found.tree;
}

ExitStatus do_parse(const Request& request) {
  if (request.words.empty()) refuse("GRAMMAR is missing: a file, or rules such as 's -> a s | b'");
  const std::string form = request.has("as") ? request.text("as") : "tree";
  if (form != "tree" && form != "rules") refuse_name("form", form, {"tree", "rules"});
  const std::vector<std::string> words(request.words.begin() + 1, request.words.end());
  if (request.words.front() == "-" && words.empty()) {
    refuse("standard input cannot hold both the grammar and the sentences; give one as arguments");
  }
  const Input& grammar = request.input(derivations::grammar_parameter(), request.words.front());
  const auto answer = [&](std::string_view sentence) {
    return first_tree(grammar.content, sentence, form == "rules");
  };
  // Here a lone `-` is a terminal.
  if (words.empty()) {
    answer_questions(words, answer);
  } else {
    print("{}\n", answer(join(words, " ")));
  }
  return ExitStatus::finished;
}

}  // namespace

Command calc_parse_command() {
  return {.name = "calc parse",
          .operands = "GRAMMAR [SENTENCE...]",
          .summary = "Print a sentence's parse tree, or that of each line of standard input.",
          .option_names = "as ebnf",
          .examples = {"'s -> a s b | c' a a c b b", "'e -> e + e | x' x+x+x --as rules"},
          .run = do_parse};
}

}  // namespace rankwise::detail
