#include <map>

#include "drivers/cli/command.hpp"
#include "drivers/cli/output/family_description.hpp"
#include "drivers/docgen/pages.hpp"
#include "engine/result.hpp"
#include "kernels/base/words.hpp"
#include "kernels/families/catalog.hpp"

namespace rankwise::detail {
namespace {

// Text that roff prints as it is, so that examples can be pasted.
std::string roff(std::string_view text) {
  static const std::map<char, std::string> escapes = {
      {'\\', "\\e"}, {'-', "\\-"}, {'\'', "\\(aq"}, {'`', "\\(ga"}, {'^', "\\(ha"}, {'"', "\\(dq"}};
  std::string escaped = "\\&";
  for (const char letter : text) {
    escaped += escapes.contains(letter) ? escapes.at(letter) : std::string{letter};
  }
  return escaped;
}

std::string entry(std::string_view term, std::string_view text) {
  return fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(term), roff(text));
}

std::string commands_and_options() {
  std::string text = ".SH COMMANDS\n";
  std::map<std::string, std::string> common;
  for (const Command& command : commands()) {
    text += entry(command.name + " " + command.operands, command.summary);
    std::vector<std::string> names;
    for (const Option& option : command.options()) {
      const std::string term = fmt::format("--{} {}", option.name, option.value);
      names.push_back("--" + option.name);
      common[term + option.help] = entry(trim(term), option.help);
    }
    text += fmt::format(".br\nOptions: {}\n.EX\n", roff(join(names, " ")));
    for (const std::string& example : command.examples) {
      text += roff(fmt::format("rankwise {} {}", command.name, example)) + "\n";
    }
    text += ".EE\n";
  }
  text += ".SH OPTIONS\n";
  for (const auto& option : common) text += option.second;
  return text;
}

}  // namespace

std::string man_page() {
  std::string text = fmt::format(".TH RANKWISE 1 \"\" \"Rankwise {}\"\n", program_version());
  text += R"(.SH NAME
rankwise \- visit every object of a combinatorial family
.SH SYNOPSIS
.B rankwise
.I COMMAND FAMILY PARAMETER...
.RI [ options ]
.SH DESCRIPTION
.nh
.ad l
Rankwise counts, lists, ranks, samples and searches combinatorial objects, exactly.
It uses all cores, and under
.BR mpirun (1)
or
.BR srun (1)
all ranks.
Data goes to standard output, and progress, summaries and errors to standard error.
Ranks count from 0, and elements, positions and edges from 1.
)";
  text += commands_and_options();
  text += ".SH FAMILIES\n.B rankwise families NAME\ndefines one's orders, forms and statistics.\n";
  for (const FamilyType& type : built_in_families()) text += entry(synopsis(type), type.definition);
  text += ".SH EXIT STATUS\n" + entry("0", "Finished, also when a search finds nothing.") +
          entry("1", "A check or the run failed.") + entry("2", "Bad usage or input.") +
          entry("75", "Stopped early; with --out, the same command resumes.");
  text += ".SH ENVIRONMENT\n" +
          entry("RANKWISE_ISA", "Forces an instruction set: avx512, avx2, neon or scalar.") +
          entry("CXX, RANKWISE_CACHE", "The compiler and the cache folder for plugins.");
  return text + ".SH SEE ALSO\nThe manual, in share/doc/rankwise under the same prefix.\n";
}

}  // namespace rankwise::detail
